package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"
	"github.com/xeipuuv/gojsonschema"
)

func TestGitHubPathsStartAtTheRepository(t *testing.T) {
	inFolder(t, map[string]string{"repository/.git": "gitdir: elsewhere", "repository/app/lib/a.ex": faulty, "unpacked/app/a.ex": faulty})
	root, _ := os.Getwd()
	t.Chdir("repository/app")
	for _, path := range []string{".", "lib/a.ex", "..", root + "/repository/app"} {
		expect(t, "check --format github "+path, exitReported, "::error file=app/lib/a.ex,")
	}
	t.Chdir(root + "/unpacked/app")
	expect(t, "check --format github", exitReported, "::error file=a.ex,")
	t.Setenv("GITHUB_WORKSPACE", root+"/unpacked/")
	expect(t, "check --format github", exitReported, "::error file=app/a.ex,")
}

// sarifSchema returns the standard's schema, of which go-sarif has a copy. Its own Validate would judge its structs, not our text.
func sarifSchema(t *testing.T) *gojsonschema.Schema {
	dir, err := exec.CommandContext(t.Context(), "go", "list", "-f", "{{.Dir}}", "github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif").Output()
	if err != nil {
		t.Fatal(err)
	}
	source := contents(filepath.Join(strings.TrimSpace(string(dir)), "schema.go"))
	schema, err := gojsonschema.NewSchema(gojsonschema.NewStringLoader(source[strings.Index(source, "`")+1 : strings.LastIndex(source, "`")]))
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func TestSARIFFollowsItsStandard(t *testing.T) {
	schema := sarifSchema(t)
	inFolder(t, map[string]string{"my app/till.ex": oldCode + "%{\"{0}\" => 1}[\"{1}\"]\n(", "empty/a.ex": ""})
	root, _ := os.Getwd()
	for _, path := range []string{".", "empty", root} {
		out := mapls(t, "", "check", "--format", "sarif", path).out
		if verdict, err := schema.Validate(gojsonschema.NewStringLoader(out)); err != nil || !verdict.Valid() {
			t.Errorf("%s: %v %v", path, err, verdict)
		}
		if verdict, _ := schema.Validate(gojsonschema.NewStringLoader(strings.Replace(out, `"name"`, `"title"`, 1))); verdict.Valid() {
			t.Error("the schema lets a fault pass")
		}
		for _, text := range regexp.MustCompile(`"(?:text|markdown)": .*`).FindAllString(out, -1) {
			if strings.ContainsAny(strings.NewReplacer("{{", "", "}}", "").Replace(text), "{}") {
				t.Errorf("a brace is single in %s", text)
			}
		}
	}
}

func TestSARIFFingerprintsLast(t *testing.T) {
	fingerprints := func(path string) (found []string) {
		var log sarif.Report
		if err := json.Unmarshal([]byte(mapls(t, "", "check", "--format", "sarif", path).out), &log); err != nil {
			t.Fatal(err)
		}
		for _, result := range log.Runs[0].Results {
			if rule := log.Runs[0].Tool.Driver.Rules[result.RuleIndex]; *rule.ID != *result.RuleID {
				t.Errorf("a result of %s points to the rule %s", *result.RuleID, *rule.ID)
			}
			found = append(found, result.PartialFingerprints["mapls/v1"])
		}
		return found
	}
	inFolder(t, map[string]string{
		"old/mix.exs": "", "old/lib/till.ex": oldCode,
		"new/mix.exs": "", "new/lib/till.ex": "\n" + strings.NewReplacer(" do: ", "\n do: ", "[:cash]", "[:cash, :coin]").Replace(oldCode),
	})
	before, after := fingerprints("old"), fingerprints("new/lib/till.ex")
	if !slices.Equal(before, after) || len(slices.Compact(slices.Sorted(slices.Values(before)))) != 4 {
		t.Errorf("got %q, and then %q", before, after)
	}
}
