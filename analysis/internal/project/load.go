package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"mapls/analysis/internal/diagnose"
	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// File is a source file that is ready for an engine.
type File struct {
	Place
	// Prepared is never nil. It is empty if the file could not be read.
	Prepared *engine.File
	// Problem is what went wrong while reading, or nil.
	Problem *report.Report
	// Unread says that the problem left nothing to check.
	Unread bool
	// Vanished says that the file was deleted between its listing and its reading.
	Vanished bool
}

// Loader reads, parses and outlines files on all cores.
type Loader struct {
	// Strict asks for strict checking of every file.
	Strict bool
	// Known holds earlier results, by path. One whose text is unchanged is reused.
	Known map[string]*engine.File
	// Done, if not nil, is called after each file, from any goroutine.
	Done func()
}

// packedBytes is the size from which files are packed as they are read. Their trees take six times the room of their text.
const packedBytes = 20 << 20

// Load returns a file for each entry, in order, unless ctx ends first.
func (l Loader) Load(ctx context.Context, entries []Entry) ([]File, error) {
	// With the largest first, no core is left alone with a big file at the end.
	order := make([]int, len(entries))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(entries[b].Size, entries[a].Size) })
	var bytes int64
	for i := range entries {
		bytes += entries[i].Size
	}
	files := make([]File, len(entries))
	inParallel(len(order), func(i int) {
		if ctx.Err() != nil {
			return
		}
		file := l.load(entries[order[i]])
		if files[order[i]] = file; bytes > packedBytes && file.Prepared != l.Known[file.Path] {
			file.Prepared.Syntax.Pack()
		}
		if l.Done != nil {
			l.Done()
		}
	})
	return files, ctx.Err()
}

func (l Loader) load(entry Entry) File {
	content, err := Content{}, cause(entry.Err)
	if err == nil {
		content, err = Read(entry.Path)
	}
	if errors.Is(err, errTooLarge) {
		return unread(entry.Place, report.TooComplex, err.Error()+", and was not checked")
	}
	if err != nil {
		file := unread(entry.Place, report.Unreadable, "cannot read this path: "+err.Error())
		file.Vanished = entry.Err == nil && errors.Is(err, fs.ErrNotExist)
		return file
	}
	strict, language, known := l.Strict || entry.Config.Strict(entry.Path), entry.Language(), l.Known[entry.Path]
	file := File{Place: entry.Place, Prepared: known}
	if !entry.Fits(known, strict) || known.Syntax.Language != language || known.Syntax.Text != content.Text {
		file = Prepare(entry.Place, strict, func() *syntax.File { return syntax.ParseAs(content.Text, language) })
	}
	if !file.Unread {
		file.Problem = guessReport(entry.Path, content)
	}
	return file
}

// Prepare parses and outlines a file, and turns a panic into its problem. Of a
// generator's template only the text is kept.
func Prepare(place Place, strict bool, parse func() *syntax.File) (file File) {
	defer func() {
		if failure := recover(); failure != nil {
			file = unread(place, report.Internal, fmt.Sprint("mapls failed on this file: ", failure))
		}
	}()
	parsed := parse()
	if isTemplate(parsed) {
		parsed = &syntax.File{Text: parsed.Text, Language: parsed.Language}
	}
	source := engine.Source{
		Path: place.Path, Syntax: parsed, Strict: strict, AssertiveMatches: place.Config.AssertiveMatches(),
		Dependency: place.Dependency, Standing: place.Standing,
	}
	return File{Place: place, Prepared: engine.Prepare(source)}
}

func unread(place Place, code report.Code, message string) File {
	return File{
		Place:    place,
		Prepared: engine.Prepare(engine.Source{Path: place.Path, Syntax: &syntax.File{}}),
		Problem:  &report.Report{Location: report.Location{Path: place.Path}, Code: code, Severity: diagnose.OfSource(code), Message: message},
		Unread:   true,
	}
}

func guessReport(path string, content Content) *report.Report {
	if content.Guess == "" {
		return nil
	}
	_, size := utf8.DecodeRuneInString(content.Text[content.GuessAt:])
	return &report.Report{
		Location: report.Location{Path: path, Start: content.GuessAt, End: content.GuessAt + size},
		Code:     report.Unreadable,
		Severity: diagnose.OfGuess(report.Unreadable),
		Message:  content.Guess,
		Notes:    []string{"Elixir compiles only UTF-8. Save the file in that encoding."},
	}
}

// inParallel calls work once for each index below count, in rising order of start.
func inParallel(count int, work func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(count, engine.Cores) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				work(i)
			}
		})
	}
	workers.Wait()
}
