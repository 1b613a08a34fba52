package server

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"time"
)

const (
	pollInterval = time.Second
	// restPerWork holds polling to a small share of one core, however much there is.
	restPerWork = 20
)

// polled holds the last sight of what the system does not watch. A sight is kept
// until a poll has compared it, since a scan that looks again may concern only
// a part of what depends on it.
type polled struct {
	paths   map[string]*sight
	folders map[string]*listing
}

// sight has no FileInfo if the path was missing.
type sight struct{ fs.FileInfo }

type listing struct{ children map[string]sight }

func newPolled() polled { return polled{paths: map[string]*sight{}, folders: map[string]*listing{}} }

func (p polled) addPath(path string) {
	if p.paths[path] == nil {
		p.paths[path] = new(look(path))
	}
}

func (p polled) addFolder(dir string) { p.folders[dir] = &listing{list(dir)} }

func look(path string) sight {
	info, _ := os.Stat(path) // what cannot be seen counts as missing
	return sight{info}
}

func list(dir string) map[string]sight {
	children := map[string]sight{}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.Type().IsRegular() || contentMatters(entry.Name()) {
			children[entry.Name()] = look(filepath.Join(dir, entry.Name()))
		}
	}
	return children
}

// same compares a folder by its identity alone. What is in it is watched apart.
func (s sight) same(other sight) bool {
	if s.FileInfo == nil || other.FileInfo == nil {
		return s.FileInfo == other.FileInfo
	}
	return os.SameFile(s.FileInfo, other.FileInfo) && s.Mode() == other.Mode() &&
		(s.IsDir() || s.Size() == other.Size() && s.ModTime().Equal(other.ModTime()))
}

// poll tells of what has changed, and says whether the watches still hold. They
// do not once a folder at the top has gone, which the system may never report.
func (w *watcher) poll() (intact bool) {
	w.mutex.Lock()
	paths, folders := maps.Clone(w.polled.paths), maps.Clone(w.polled.folders)
	w.mutex.Unlock()
	for path, last := range paths {
		if now := look(path); !now.same(*last) {
			if last.FileInfo != nil && last.IsDir() {
				return false
			}
			*last = now
			w.changed(path)
		}
	}
	for dir, last := range folders {
		now := list(dir)
		for name, child := range now {
			if !child.same(last.children[name]) {
				w.changed(filepath.Join(dir, name))
			}
		}
		for name := range last.children {
			if _, stays := now[name]; !stays {
				w.changed(filepath.Join(dir, name))
			}
		}
		last.children = now
	}
	return true
}
