package project

import (
	"os"
	"path/filepath"
	"strings"
)

// Within says whether path is dir or lies under it.
func Within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && (rest == "" || os.IsPathSeparator(rest[0]) || dir != "" && os.IsPathSeparator(dir[len(dir)-1]))
}

// RealPath resolves the symbolic links of a path whose end may not exist.
func RealPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if dir := filepath.Dir(path); dir != path {
		return filepath.Join(RealPath(dir), filepath.Base(path))
	}
	return path
}

// relative spells path from dir, which holds it, with forward slashes.
func relative(path, dir string) string {
	return strings.TrimPrefix(filepath.ToSlash(path[len(dir):]), "/")
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// resolvePath returns the path that a text means in a folder.
func resolvePath(dir, written string) string {
	if filepath.IsAbs(written) {
		return filepath.Clean(written)
	}
	return filepath.Join(dir, written)
}

// expandHome replaces a leading ~ by the user's folder.
func expandHome(written string) string {
	home, err := os.UserHomeDir()
	if rest, ok := strings.CutPrefix(written, "~/"); ok && err == nil {
		return filepath.Join(home, rest)
	}
	return written
}
