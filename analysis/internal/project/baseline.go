package project

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/natefinch/atomic"

	"mapls/analysis/internal/baseline"
)

// Baseline is a file of known reports. It never changes, and nil is one without entries.
type Baseline struct {
	Path string
	// Entries are grouped by their File.
	Entries map[string][]baseline.Entry
	// realDir has its links resolved, so that names do not depend on the way to the project.
	realDir string
}

// BaselineError says that a baseline could not be read.
type BaselineError struct {
	error
	// Blank says that nothing would be lost by writing it.
	Blank bool
}

// ReadBaseline reads the one at an absolute path. Its error is a BaselineError, and comes with an empty baseline.
func ReadBaseline(path string) (*Baseline, error) {
	read := &Baseline{Path: path, Entries: map[string][]baseline.Entry{}, realDir: RealPath(filepath.Dir(path))}
	if exists(path) && !isFile(path) {
		return read, BaselineError{error: fmt.Errorf("%s: a baseline must be a file", path)}
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return read, BaselineError{fmt.Errorf("%s: there is no such baseline; `mapls check --write-baseline` makes one", path), true}
	}
	var content Content
	if err == nil {
		content, err = decode(data)
	}
	if err != nil {
		return read, BaselineError{error: fmt.Errorf("%s: cannot read the baseline: %w", path, cause(err))}
	}
	entries, line, err := baseline.Decode(content.Text)
	if err != nil {
		return read, BaselineError{fmt.Errorf("%s:%d: %w", path, line, err), len(bytes.TrimSpace(data)) == 0}
	}
	for _, entry := range entries {
		read.Entries[entry.File] = append(read.Entries[entry.File], entry)
	}
	return read, nil
}

// Name spells the path of a file or folder as the entries do.
func (b *Baseline) Name(realPath string) string {
	if name, err := filepath.Rel(b.realDir, realPath); err == nil {
		return filepath.ToSlash(name)
	}
	return filepath.ToSlash(realPath)
}

// Locate is the inverse of Name.
func (b *Baseline) Locate(name string) string {
	return resolvePath(b.realDir, filepath.FromSlash(name))
}

// Of returns the entries of a file.
func (b *Baseline) Of(realPath string) []baseline.Entry {
	if b == nil {
		return nil
	}
	return b.Entries[b.Name(realPath)]
}

// Write replaces the file by one with other entries, wholly or not at all.
func (b *Baseline) Write(entries map[string][]baseline.Entry) error {
	target, isNew := RealPath(b.Path), !exists(b.Path)
	if !isDir(filepath.Dir(target)) {
		return fmt.Errorf("%s: cannot write the baseline: there is no such folder", b.Path)
	}
	err := atomic.WriteFile(target, bytes.NewReader(baseline.Encode(slices.Concat(slices.Collect(maps.Values(entries))...))))
	if err == nil && isNew {
		err = os.Chmod(target, 0o644) // it was made as a private, temporary file
	}
	if err != nil {
		return fmt.Errorf("%s: cannot write the baseline: %w", b.Path, err)
	}
	return nil
}
