package soundness

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// checked is what the checker made of one source.
type checked struct {
	engine     *engine.Engine
	path, text string
	reports    []report.Report
}

func check(t testing.TB, text string, dialect bool) checked {
	c := checked{engine: engine.New(nil), path: "/program.ex", text: text}
	if dialect {
		c.path += "m"
	}
	c.engine.Set(engine.Prepare(engine.Source{Path: c.path, Syntax: syntax.Parse(text, dialect)}))
	reports, err := c.engine.Check(t.Context(), []string{c.path})
	if err != nil {
		t.Fatal(err)
	}
	c.reports = reports[0]
	return c
}

func (c checked) errors() []report.Report {
	return slices.DeleteFunc(slices.Clone(c.reports), func(r report.Report) bool { return r.Severity != report.Error })
}

func (c checked) has(code report.Code) bool {
	return slices.ContainsFunc(c.reports, func(r report.Report) bool { return r.Code == code })
}

// crash describes a panic that the checker contained, if there was one.
func (c checked) crash() string {
	for _, reported := range c.reports {
		if reported.Code == report.Internal {
			return c.describe(reported)
		}
	}
	return ""
}

func (c checked) describe(r report.Report) string {
	return fmt.Sprintf("line %d, at %.60q: %s: %s", 1+strings.Count(c.text[:r.Start], "\n"), c.text[r.Start:r.End], r.Code, r.Message)
}

// result prints the type of the last expression at the top level, if there is one.
func (c checked) result() string {
	script := c.engine.File(c.path).Outline.Modules[0].Script
	if script == nil {
		return ""
	}
	t := c.engine.Trace(context.Background(), script).Types[script.Clauses[len(script.Clauses)-1].Statement.Tree.Root()]
	if t == nil {
		return ""
	}
	return kinds.NewContext().Show(t, kinds.Style{Exact: true})
}
