package project

import (
	"cmp"
	"crypto/sha1"
	"crypto/sha256"
	"os"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/go-git/gcfg/v2"
)

// gitSettings is what matters here of git's configuration.
type gitSettings struct {
	excludesFile string
	// hashSize is the length in bytes of an object's name.
	hashSize int
}

// maxIncludes ends a cycle of configuration files that include each other.
const maxIncludes = 64

type gitSettingsReader struct {
	gitSettings
	tree     *workTree
	includes int
}

// readGitSettings reads the files in git's order, so the last setting wins.
func readGitSettings(tree *workTree) gitSettings {
	reader := gitSettingsReader{gitSettings: gitSettings{hashSize: sha1.Size}, tree: tree}
	userFolder := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), expandHome("~/.config")), "git")
	reader.excludesFile = filepath.Join(userFolder, "ignore")
	if os.Getenv("GIT_CONFIG_NOSYSTEM") == "" {
		reader.read(cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"))
	}
	if global, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		reader.read(global)
	} else {
		reader.read(filepath.Join(userFolder, "config"))
		reader.read(expandHome("~/.gitconfig"))
	}
	reader.read(filepath.Join(tree.common, "config"))
	reader.read(filepath.Join(tree.own, "config.worktree"))
	return reader.gitSettings
}

// read takes what it can from a file. A fault there is for git to report.
func (r *gitSettingsReader) read(file string) {
	if !filepath.IsAbs(file) {
		return
	}
	r.tree.consult(file, r.tree.top)
	_ = gcfg.ReadWithOptions(strings.NewReader(textOrNothing(file)), gcfg.WithCallback(func(setting gcfg.Event) error {
		switch name := strings.ToLower(setting.Section + "." + setting.Key); {
		case name == "core.excludesfile":
			r.excludesFile = ""
			if setting.Value != "" {
				r.excludesFile = resolvePath(r.tree.top, expandHome(setting.Value))
			}
		case name == "extensions.objectformat" && setting.Value == "sha256":
			r.hashSize = sha256.Size
		case name == "include.path", name == "includeif.path" && r.meets(setting.Subsection, file):
			if r.includes++; r.includes <= maxIncludes {
				r.read(resolvePath(filepath.Dir(file), expandHome(setting.Value)))
			}
		}
		return nil
	}))
}

// meets decides the condition of an includeIf. It knows those on the repository's folder.
func (r *gitSettingsReader) meets(condition, file string) bool {
	kind, pattern, _ := strings.Cut(condition, ":")
	if strings.HasSuffix(pattern, "/") {
		pattern += "**"
	}
	if pattern = expandHome(pattern); strings.HasPrefix(pattern, "./") {
		pattern = filepath.Join(filepath.Dir(file), pattern)
	} else if !filepath.IsAbs(pattern) {
		pattern = "**/" + pattern
	}
	for _, dir := range []string{r.tree.own, RealPath(r.tree.own)} {
		pattern, dir := filepath.ToSlash(pattern), filepath.ToSlash(dir)
		if kind == "gitdir" && doublestar.MatchUnvalidated(pattern, dir) ||
			kind == "gitdir/i" && doublestar.MatchUnvalidated(strings.ToLower(pattern), strings.ToLower(dir)) {
			return true
		}
	}
	return false
}
