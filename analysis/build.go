package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/erase"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/typespec"
)

// BuildOptions adjusts Build.
type BuildOptions struct {
	// Application names what the files are compiled into, and Root is its folder.
	// They keep the top levels of all files apart, wherever the folder is moved.
	Application, Root string
	// Unchecked reports only what cannot be erased.
	Unchecked bool
}

// Build checks files of the dialect as Check does, and gives each as Elixir with
// typespecs, by its absolute path. A signature without clauses is an error too.
// A file that cannot be erased has an error, whatever the settings say.
func Build(ctx context.Context, paths []string, options BuildOptions) (programs map[string]string, result *Result, err error) {
	plan, err := project.Plan(paths)
	if err == nil && !options.Unchecked {
		err = errors.Join(plan.BadBaselines...)
	}
	if err != nil {
		return nil, nil, err
	}
	programs, result = map[string]string{}, &Result{lines: map[string]*Lines{}}
	for _, batch := range plan.Batches {
		checker, files, err := loadBatch(ctx, project.Loader{}, batch)
		if err != nil {
			return nil, nil, err
		}
		files = files[:batch.Asked]
		if !options.Unchecked {
			if _, err := checker.Check(ctx, convert(files, func(file project.File) string { return file.Path })); err != nil {
				return nil, nil, err
			}
		}
		for i := range files {
			for _, found := range options.reports(checker, &files[i]) {
				result.add(newDiagnostic(&found), checker)
			}
			if text, err := options.program(checker, files[i].Prepared.Outline).Erase(); err == nil && !files[i].Unread {
				programs[files[i].Path] = text
			}
			result.Files++
		}
	}
	return programs, result, nil
}

func (o BuildOptions) program(checker *engine.Engine, outline *declare.File) erase.Program {
	view := checker.View(outline)
	name, _ := filepath.Rel(o.Root, outline.Path)
	return erase.Program{
		Outline: outline, View: view, Identity: o.Application + " " + filepath.ToSlash(cmp.Or(name, outline.Path)),
		Typespec: func(s *declare.Statement) string { return typespec.For(view, s) },
	}
}

func (o BuildOptions) reports(checker *engine.Engine, file *project.File) (reports []report.Report) {
	if !o.Unchecked {
		reports = withoutKnown(file, graded(file, checker.Reports(file.Path)))
	}
	for _, obstacle := range obstacles(file) {
		obstacle.Severity = report.Error
		reports = append(slices.DeleteFunc(reports, func(other report.Report) bool {
			return other.Code == obstacle.Code && other.Start == obstacle.Start
		}), obstacle)
	}
	slices.SortStableFunc(reports, func(a, b report.Report) int { return cmp.Compare(a.Start, b.Start) })
	return reports
}

// obstacles returns what keeps a file from becoming a working module.
func obstacles(file *project.File) (found []report.Report) {
	if file.Unread {
		return []report.Report{*file.Problem}
	}
	if problems := file.Prepared.Syntax.Problems; len(problems) > 0 {
		first, code := problems[0], report.Syntax
		if first.Limit {
			code = report.TooComplex
		}
		return []report.Report{{Location: report.Location{Path: file.Path, Start: first.Start, End: first.End}, Code: code, Message: first.Message}}
	}
	for _, s := range file.Prepared.Outline.Statements {
		if name := s.Tree.Root().At(0); erase.LacksClauses(s) {
			found = append(found, report.Report{
				Location: report.Location{Path: file.Path, Start: s.Start + name.Start(), End: s.Start + name.End()},
				Code:     report.Unbound,
				Message:  fmt.Sprintf("%s/%d has a signature, but no clauses", s.Function.Name, s.Function.Arity),
				Notes:    []string{"A check assumes that such a function exists, but a build needs its code."},
			})
		}
	}
	return found
}
