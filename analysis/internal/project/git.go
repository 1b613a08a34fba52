package project

import (
	"path/filepath"
	"strings"
)

const gitFolder = ".git"

// workTree is a git work tree. Its files are read without git, which may not be
// installed, and which would run the commands that a repository configures.
type workTree struct {
	top string
	// own holds the work tree's index, and common what it shares with linked ones.
	own, common string
	settings    gitSettings
	// tracked is read when a rule first ignores something.
	tracked map[string]bool
	consult consulter
}

// openWorkTree returns the work tree whose top is dir, or nil.
func openWorkTree(dir string, consult consulter) *workTree {
	tree := &workTree{top: dir, own: filepath.Join(dir, gitFolder), consult: consult}
	if !exists(tree.own) {
		return nil
	}
	// In a linked work tree or a submodule, .git is a file that names the folder.
	if linked, ok := strings.CutPrefix(firstLine(tree.own), "gitdir: "); ok {
		tree.own = resolvePath(RealPath(dir), linked)
	}
	tree.common = resolvePath(tree.own, firstLine(filepath.Join(tree.own, "commondir")))
	tree.settings = readGitSettings(tree)
	return tree
}

// excludes returns the lists that no .gitignore holds, weakest first.
func (t *workTree) excludes() (lists []*ignoreList) {
	for _, path := range []string{t.settings.excludesFile, filepath.Join(t.common, "info", "exclude")} {
		if path != "" {
			t.consult(path, t.top)
			lists = appendIgnores(lists, t.top, path)
		}
	}
	return lists
}

// tracks says whether path is a tracked source, or a folder that may hold one.
func (t *workTree) tracks(path string) bool {
	index := filepath.Join(t.own, "index")
	t.consult(index, path)
	if t.tracked == nil {
		t.tracked = readTracked(index, t.settings.hashSize)
	}
	return t.tracked[relative(path, t.top)]
}

// firstLine gives "" for anything but a file that can be read.
func firstLine(path string) string {
	line, _, _ := strings.Cut(textOrNothing(path), "\n")
	return strings.TrimSpace(line)
}
