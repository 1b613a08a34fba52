package project

import (
	"crypto/sha1"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// git runs each command in a folder, and returns the words that the last one printed.
func git(t *testing.T, dir string, commands ...string) (words []string) {
	t.Helper()
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	for _, command := range commands {
		run := exec.CommandContext(t.Context(), "git", strings.Fields("-c user.name=a -c user.email=a@b "+command)...)
		run.Dir = dir
		out, err := run.CombinedOutput()
		if err != nil {
			t.Fatalf("git %s: %v\n%s", command, err, out)
		}
		words = strings.Fields(string(out))
	}
	return words
}

// expectFiles compares the sources of a work tree with a list, and with git's own answer.
func expectFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	byGit := git(t, dir, "ls-files --cached --others --exclude-standard *.ex")
	t.Setenv("PATH", "")
	plan, err := Plan([]string{dir})
	var got []string
	for _, batch := range plan.Batches {
		for _, entry := range batch.Entries {
			got = append(got, relative(entry.Path, dir))
		}
	}
	if slices.Sort(byGit); err != nil || !slices.Equal(got, want) || !slices.Equal(byGit, want) {
		t.Errorf("got %q, %v; git has %q; want %q", got, err, byGit, want)
	}
}

func TestATrackedFileIsNeverIgnored(t *testing.T) {
	long := "gen/" + strings.Repeat("x", 200) + ".ex"
	for name, commands := range map[string][]string{
		"version 2": {"init", "add -f b_old.ex gen/in/kept.ex " + long},
		"version 3": {"init", "add -f -N b_old.ex gen/in/kept.ex " + long},
		"version 4": {"init", "add -f b_old.ex gen/in/kept.ex z.txt " + long, "update-index --index-version 4"},
		"SHA-256":   {"init --object-format=sha256", "add -f b_old.ex gen/in/kept.ex " + long},
		"split":     {"init", "add -f b_old.ex " + long, "update-index --split-index", "add -f gen/in/kept.ex"},
	} {
		t.Run(name, func(t *testing.T) {
			root := tree(t, ".gitignore = *_old.ex\ngen/", "a.ex", "a_old.ex", "b_old.ex", "z.txt", long,
				"gen/.gitignore = !*", "gen/new.ex", "gen/in/kept.ex", "gen/in/new.ex", "gen/out/new.ex")
			git(t, root, commands...)
			expectFiles(t, root, "a.ex", "b_old.ex", "gen/in/kept.ex", long)
		})
	}
}

func TestADamagedIndexGivesNoStrayEntry(t *testing.T) {
	for _, version := range []string{"2", "4"} {
		root := tree(t, "a.ex", "lib/b.ex", "lib/c.ex")
		git(t, root, "init", "add .", "update-index --index-version "+version)
		index := filepath.Join(root, ".git", "index")
		whole := readTracked(index, sha1.Size)
		info, err := os.Stat(index)
		if err != nil || len(whole) != 4 {
			t.Fatalf("got %v, %v", whole, err)
		}
		for size := info.Size() - 1; size >= 0; size-- {
			if err := os.Truncate(index, size); err != nil {
				t.Fatal(err)
			}
			for name := range readTracked(index, sha1.Size) {
				if !whole[name] {
					t.Errorf("%d bytes of version %s give %q", size, version, name)
				}
			}
		}
	}
}

func TestExcludesFile(t *testing.T) {
	const setting = "[core]\n\texcludesFile = ~/list\n"
	for name, files := range map[string][]string{
		"the default":        {"home/.config/git/ignore = b.ex"},
		"the user's":         {"home/.gitconfig = [alias]\n\tl = \"!f() { git log; }; f\"\n" + setting, "home/.config/git/ignore = a.ex"},
		"in the XDG folder":  {"home/.config/git/config = " + setting},
		"the repository's":   {"home/.gitconfig = [core]\nexcludesfile = ~/other", "home/other = a.ex", "p/.git/config = " + setting},
		"included":           {"home/.gitconfig = [include]\npath = more", "home/more = " + setting},
		"included if":        {"home/.gitconfig = [includeIf \"gitdir:p/\"]\npath = more\n[includeIf \"gitdir:q/\"]\npath = not", "home/more = " + setting, "home/not = [core]\nexcludesfile = x"},
		"below other lists":  {"home/.config/git/ignore = *.ex", "p/.git/info/exclude = !a.ex"},
		"turned off locally": {"home/.config/git/ignore = a.ex", "p/.git/config = [core]\nexcludesFile =", "p/.gitignore = b.ex"},
	} {
		t.Run(name, func(t *testing.T) {
			project := filepath.Join(tree(t, append(files, "home/list = b.ex", "p/a.ex", "p/b.ex")...), "p")
			git(t, project, "init")
			expectFiles(t, project, "a.ex")
		})
	}
}

func TestALinkedWorkTree(t *testing.T) {
	root := tree(t, "main/.gitignore = c.ex", "main/.git/info/exclude = b.ex\nd.ex", "main/a.ex")
	git(t, filepath.Join(root, "main"), "init", "add a.ex", "commit -m first", "worktree add inner")
	linked := filepath.Join(root, "main", "inner")
	for _, name := range []string{"b.ex", "c.ex", "d.ex"} {
		if err := os.WriteFile(filepath.Join(linked, name), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	git(t, linked, "add -f d.ex")
	expectFiles(t, linked, "a.ex", "c.ex", "d.ex")
}
