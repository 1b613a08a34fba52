package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// copyProject copies a folder to a place that does not exist yet. Every regular
// file of the copy is its own, so writing to one cannot reach the original.
func copyProject(from, to string) error {
	from, err := realPath(from)
	if err != nil {
		return err
	}
	if info, err := os.Stat(from); err != nil || !info.IsDir() {
		return errors.New("this is not a folder")
	}
	scratch, err := realPath(filepath.Dir(to))
	if err != nil {
		return err
	}
	return filepath.WalkDir(from, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		relative, _ := filepath.Rel(from, path) // both are absolute
		twin := filepath.Join(to, relative)
		switch {
		case path == scratch:
			return fs.SkipDir
		case entry.IsDir() && path != from && isForeign(path, from):
			if err := os.Symlink(path, twin); err != nil {
				return err
			}
			return fs.SkipDir
		case entry.IsDir():
			return os.Mkdir(twin, 0o755)
		case entry.Type()&fs.ModeSymlink != 0:
			return copyLink(path, twin, from, to)
		case entry.Type().IsRegular():
			return copyFile(path, twin)
		}
		return nil
	})
}

func realPath(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

// isForeign reports whether a folder holds none of the project's own code.
func isForeign(folder, root string) bool {
	parent, name := filepath.Dir(folder), filepath.Base(folder)
	if name == "deps" {
		_, err := os.Stat(filepath.Join(parent, "mix.exs"))
		return err == nil || parent == root
	}
	return slices.Contains([]string{".git", "_build", "node_modules"}, name)
}

// copyLink keeps a link into the project inside the copy, or else mapls would see
// the unchanged code beside the seeded.
func copyLink(link, twin, from, to string) error {
	target, err := filepath.EvalSymlinks(link)
	if err != nil {
		return nil // a link that leads nowhere holds no code
	}
	if relative, err := filepath.Rel(from, target); err == nil && filepath.IsLocal(relative) {
		target = filepath.Join(to, relative)
	}
	return os.Symlink(target, twin)
}

func copyFile(from, to string) error {
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, content, 0o644)
}
