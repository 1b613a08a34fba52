package project

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// ignoreList holds the rules of one .gitignore file.
type ignoreList struct {
	dir   string
	rules []ignoreRule
}

type ignoreRule struct {
	pattern     string
	anchored    bool // it matches the path from the list's folder, not a bare name
	negated     bool
	foldersOnly bool
}

// ignoring is what git would ignore in one folder.
type ignoring struct {
	// lists are those in force, outermost first.
	lists []*ignoreList
	// tree is nil outside any work tree.
	tree *workTree
	// onlyTracked says that the folder is ignored, and is entered for its tracked files.
	onlyTracked bool
}

// inside returns what holds in dir, a child of the folder. Rules reach a project
// from above only within a work tree. Nor do they reach into an ignored folder
// that the user named, who wants to see what it holds.
func (i ignoring) inside(dir string, isProject, isNamed bool, consult consulter) ignoring {
	inner := ignoring{lists: slices.Clip(i.lists), tree: i.tree}
	switch tree := openWorkTree(dir, consult); {
	case tree != nil:
		inner = ignoring{lists: tree.excludes(), tree: tree}
	case isProject && i.tree == nil:
		inner.lists = nil
	case i.matches(dir, true):
		// A walk stops at a folder without tracked files, so only a name leads into one.
		inner.lists, inner.onlyTracked = nil, !isNamed && i.tracks(dir)
	}
	inner.lists = appendIgnores(inner.lists, dir, filepath.Join(dir, ignoreFile))
	return inner
}

// ignores says whether git ignores a child of the folder.
func (i ignoring) ignores(path string, isFolder bool) bool {
	return i.matches(path, isFolder) && !i.tracks(path)
}

func (i ignoring) tracks(path string) bool { return i.tree != nil && i.tree.tracks(path) }

func appendIgnores(lists []*ignoreList, dir, path string) []*ignoreList {
	list := &ignoreList{dir: dir}
	for line := range strings.Lines(textOrNothing(path)) {
		if rule, ok := parseIgnoreRule(line); ok {
			list.rules = append(list.rules, rule)
		}
	}
	if len(list.rules) == 0 {
		return lists
	}
	return append(lists, list)
}

// Braces are plain characters to git, but alternatives to doublestar.
var plainBraces = strings.NewReplacer(`\{`, `\{`, `\}`, `\}`, "{", `\{`, "}", `\}`)

func parseIgnoreRule(line string) (rule ignoreRule, ok bool) {
	line = strings.TrimRight(line, " \r\n")
	if line == "" || line[0] == '#' {
		return rule, false
	}
	if strings.HasSuffix(line, `\`) {
		line += " "
	}
	line, rule.negated = strings.CutPrefix(line, "!")
	line, rule.foldersOnly = strings.CutSuffix(line, "/")
	rule.anchored = strings.Contains(line, "/")
	if strings.HasSuffix(line, "/**") {
		line += "/*" // to git, a/** is what is inside a, and not a itself
	}
	rule.pattern = plainBraces.Replace(strings.TrimPrefix(line, "/"))
	return rule, doublestar.ValidatePattern(rule.pattern)
}

// matches applies git's rule: the last match in the innermost list decides.
func (i ignoring) matches(path string, isFolder bool) bool {
	if i.onlyTracked {
		return true
	}
	name := filepath.Base(path)
	for _, list := range slices.Backward(i.lists) {
		fromList := relative(path, list.dir)
		for _, rule := range slices.Backward(list.rules) {
			subject := name
			if rule.anchored {
				subject = fromList
			}
			if (isFolder || !rule.foldersOnly) && doublestar.MatchUnvalidated(rule.pattern, subject) {
				return !rule.negated
			}
		}
	}
	return false
}
