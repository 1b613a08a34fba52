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

// ignoresOf returns the lists in force in dir, outermost first. A repository
// does not inherit the rules of the folders around it. Nor does an ignored
// folder: only a user who names it gets there, and wants to see what it holds.
func ignoresOf(dir string, inherited []*ignoreList) []*ignoreList {
	lists := slices.Clip(inherited)
	if ignored(lists, dir, true) {
		lists = nil
	}
	if git := filepath.Join(dir, ".git"); exists(git) {
		lists = appendIgnores(nil, dir, filepath.Join(git, "info", "exclude"))
	}
	return appendIgnores(lists, dir, filepath.Join(dir, ignoreFile))
}

func appendIgnores(lists []*ignoreList, dir, path string) []*ignoreList {
	if !isFile(path) {
		return lists
	}
	text, err := Read(path)
	if err != nil {
		return lists
	}
	list := &ignoreList{dir: dir}
	for line := range strings.Lines(text.Text) {
		if rule, ok := parseIgnoreRule(line); ok {
			list.rules = append(list.rules, rule)
		}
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

// ignored applies git's rule: the last match in the innermost list decides.
func ignored(lists []*ignoreList, path string, isFolder bool) bool {
	name := filepath.Base(path)
	for _, list := range slices.Backward(lists) {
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
