package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const cart = `defmodule Cart do
  def known do
    cart = %Item{price: 1}
    cart.price
  end

  def unknown(conn), do: Missing.call(conn).owner
end
`

func TestARealBuildIsScored(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "mapls")
	if output, err := exec.Command("go", "build", "-o", binary, "../mapls").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	root := writeProject(t, map[string]string{
		"mix.exs":               "",
		"lib/my cart.ex":        cart,
		"lib/keys.ex":           "defmodule Keys do\n  @keys %{weight: 1}\nend\n",
		"test/cart_test.exs":    "%Item{}.colour\n",
		"deps/item/lib/item.ex": "defmodule Item do\n  defstruct [:price]\n  def f(item), do: item.price\nend\n",
	})
	t.Chdir(filepath.Dir(root))
	var out strings.Builder
	if err := (options{mapls: binary, seed: 1, kinds: []string{"read", "lookup"}, misses: true}).run(&out, []string{"shop", "shop"}); err != nil {
		t.Fatal(err)
	}
	const table = `

| Project | Lines | Errors | Warnings | read slips   | read swaps   | lookup slips | lookup swaps |
| ---     | ---   | ---    | ---      | ---          | ---          | ---          | ---          |
| shop    | 12    | 1      | 0        | 1 of 2 (50%) | 1 of 2 (50%) | none seeded  | none seeded  |
| shop    | 12    | 1      | 0        | 1 of 2 (50%) | 1 of 2 (50%) | none seeded  | none seeded  |
| All     | 24    | 2      | 0        | 2 of 4 (50%) | 2 of 4 (50%) | none seeded  | none seeded  |
`
	if want := "shop/lib/my cart.ex:7: missed read swap: weight for owner" + table; !strings.HasSuffix(out.String(), want) {
		t.Errorf("got\n%s", &out)
	}
	if readFile(t, root, "lib/my cart.ex") != cart {
		t.Error("the original was changed")
	}
}

func TestTheCopyLeadsBackOnlyWhereNothingIsSeeded(t *testing.T) {
	from := writeProject(t, map[string]string{"lib/deps/a.ex": cart, "deps/b/lib/b.ex": cart, "tmp/.keep": ""})
	outside := filepath.Join(writeProject(t, map[string]string{"c.ex": cart}), "c.ex")
	for link, target := range map[string]string{"lib/in.ex": filepath.Join(from, "lib/deps/a.ex"), "lib/out.ex": outside, "lib/lost.ex": "nowhere"} {
		if err := os.Symlink(target, filepath.Join(from, link)); err != nil {
			t.Fatal(err)
		}
	}
	to := filepath.Join(from, "tmp", "copy") // the temporary folder may lie inside the project
	if err := copyProject(from, to); err != nil {
		t.Fatal(err)
	}
	p, err := readProject(to)
	if err != nil {
		t.Fatal(err)
	}
	if wrongKeys, err := p.plant(trial{siteKinds[0], mistakes[0]}, 1); err != nil || len(wrongKeys) != 2 {
		t.Fatalf("got %v, %v", wrongKeys, err)
	}
	for _, path := range []string{from + "/lib/deps/a.ex", to + "/deps/b/lib/b.ex", to + "/lib/out.ex"} {
		if readFile(t, path) != cart {
			t.Errorf("%s was changed", path)
		}
	}
	if readFile(t, to, "lib/in.ex") == cart {
		t.Error("a link inside the copy leads to the original")
	}
}

func TestAReportMustNameTheKeyAndPointAtItsLine(t *testing.T) {
	pointing := func(message string, line, relatedLine int) (all reports) {
		const location = `[{"physicalLocation": {"artifactLocation": {"uri": "a.ex"}, "region": {"startLine": %d}}}]`
		text := fmt.Sprintf(`[{"message": {"text": %q}, "locations": `+location+`, "relatedLocations": `+location+`}]`, message, line, relatedLine)
		if err := json.Unmarshal([]byte(text), &all); err != nil {
			t.Fatal(err)
		}
		return all
	}
	for _, c := range []struct {
		reports reports
		found   bool
	}{
		{pointing("key :key is undefined", 3, 1), true},
		{pointing("this lacks :key", 1, 3), true},
		{pointing("%{a: 1, key: _} never matches", 3, 1), true},
		{pointing("key :key is undefined", 2, 4), false},
		{pointing("a missing key: :keys, :key? or :my_key", 3, 3), false},
		{pointing("key :key is undefined", 3, 1).without(pointing("key :key is undefined", 3, 1)), false},
	} {
		if missed := c.reports.missed([]wrongKey{{site{line: 3}, "a.ex", "key"}}); (len(missed) == 0) != c.found {
			t.Errorf("%v: missed %v", c.reports, missed)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	root := writeProject(t, map[string]string{"lib/a.ex": cart, "fails": "#!/bin/sh\necho no way >&2; exit 2", "mute": "#!/bin/sh\necho {}"})
	t.Chdir(root)
	for _, c := range []struct{ mapls, kinds, folders, want string }{
		{"./mute", "read", "", "no project is named"},
		{"./mute", "", ".", "--kind names no kind"},
		{"./mute", "write", ".", `unknown kind "write"; choose from read, pattern, lookup`},
		{"./absent", "read", ".", "absent: no such file"},
		{"./mute", "read", "nowhere", "nowhere: no such file"},
		{"./mute", "read", "lib/a.ex", "lib/a.ex: this is not a folder"},
		{"./mute", "read", "lib", "lib: there is no .ex file in lib"},
		{"./mute", "read", ".", "printed no SARIF log"},
		{"./fails", "read", ".", "exit status 2\nno way"},
	} {
		err := options{mapls: c.mapls, kinds: strings.Fields(c.kinds)}.run(&strings.Builder{}, strings.Fields(c.folders))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
