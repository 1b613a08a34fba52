// Package snippets runs the configurations of docs/editors.md in real editors, with mapls
// beside a stand-in for the usual Elixir server.
package snippets

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	_ "mapls/server" // a change to the server must spoil the cached result
)

// standInNames are the commands by which the editors start ElixirLS.
var standInNames = []string{"elixir-ls", "language_server.sh"}

func TestMain(m *testing.M) {
	if slices.Contains(standInNames, filepath.Base(os.Args[0])) {
		serveAsStandIn()
		return
	}
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func needs(t *testing.T, programs ...string) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("this test needs %s on PATH", program)
		}
	}
}

// snippets returns the code blocks of one language under a heading of the doc, up to the next heading.
func snippets(t *testing.T, heading, language string) (blocks []string) {
	doc, err := os.ReadFile("../../docs/editors.md")
	must(t, err)
	_, section, _ := strings.Cut(string(doc), "# "+heading+"\n")
	section, _, _ = strings.Cut(section, "\n##")
	for _, block := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(section, -1) {
		blocks = append(blocks, block[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("the doc has no %s under %q", language, heading)
	}
	return blocks
}

// installServers returns a folder that has mapls and the stand-in.
func installServers(t *testing.T) string {
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", bin, "mapls/cmd/mapls").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	self, err := os.Executable()
	must(t, err)
	for _, name := range standInNames {
		must(t, os.Symlink(self, filepath.Join(bin, name)))
	}
	return bin
}

// The files that the tests open, in editors/testdata/shop.
const (
	elixirFile   = "lib/shop.ex"
	templateFile = "lib/shop_web/stock_live.html.heex"
	dialectFile  = "user.exm"
)

// user has an empty home folder, with a copy of the sample project in it.
type user struct {
	*testing.T
	home, project string
	environment   []string
}

// newUser takes the folder of the servers, and the capabilities that the stand-in is to lack.
func newUser(t *testing.T, bin string, lacking ...string) *user {
	home := t.TempDir()
	u := &user{T: t, home: home, project: filepath.Join(home, "shop")}
	must(t, os.CopyFS(u.project, os.DirFS("../testdata/shop")))
	u.environment = []string{
		"HOME=" + home, "PATH=" + bin + ":" + os.Getenv("PATH"), "LANG=C.UTF-8",
		recordVariable + "=" + u.record(), lackingVariable + "=" + strings.Join(lacking, " "),
	}
	return u
}

func (u *user) record() string { return filepath.Join(u.home, "received") }

// received returns what the stand-in has got so far.
func (u *user) received() string {
	text, _ := os.ReadFile(u.record()) // it is absent until the stand-in starts
	return string(text)
}

func (u *user) write(path, text string) {
	must(u.T, os.MkdirAll(filepath.Dir(path), 0o755))
	must(u.T, os.WriteFile(path, []byte(text), 0o644))
}

// run runs a command in the project, and returns its output.
func (u *user) run(program string, arguments ...string) string {
	u.Helper()
	command := exec.Command(program, arguments...)
	command.Dir, command.Env = u.project, u.environment
	output, err := command.CombinedOutput()
	if err != nil {
		u.Fatalf("%s %q: %v\n%s", program, arguments, err, output)
	}
	return string(output)
}
