package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"mapls/analysis"
)

// format is a way to print diagnostics.
type format struct {
	write func(out io.Writer, report *checkReport) error
	// alwaysHints says that the format has hints without being asked.
	alwaysHints bool
}

var formats = map[string]format{
	"text":    {write: writeText},
	"concise": {write: writeConcise},
	"github":  {write: writeGitHub},
	"sarif":   {write: writeSARIF, alwaysHints: true},
	"json":    {write: writeJSON, alwaysHints: true},
}

const formatNames = "text, concise, github, sarif or json"

type checkCommand struct {
	strict, warningsAsErrors, hints bool
	format                          string
	baseline                        baselineFlags
}

func defineCheck(flags *pflag.FlagSet) action {
	var c checkCommand
	flags.BoolVar(&c.strict, "strict", false, "check .ex and .exs files strictly too")
	flags.BoolVar(&c.warningsAsErrors, "warnings-as-errors", false, "exit with 1 if there is a warning")
	flags.BoolVar(&c.hints, "hints", false, "show hints, as json and sarif always do")
	flags.StringVar(&c.format, "format", "text", "print reports in the format `F`: "+formatNames)
	c.baseline.define(flags)
	return c.run
}

func (c *checkCommand) run(ctx context.Context, streams console, paths []string) error {
	chosen, ok := formats[c.format]
	if !ok {
		return usageError(fmt.Sprintf("unknown format %q; choose %s", c.format, formatNames))
	}
	if len(paths) == 0 {
		paths = []string{"."}
	}
	baseline, action, err := c.baseline.options()
	if err != nil {
		return err
	}
	checkPacing.apply()
	meter := startProgress(streams.err, isTerminal(streams.err))
	result, err := analysis.Check(ctx, paths, analysis.CheckOptions{Strict: c.strict, Progress: meter.update, Baseline: baseline, BaselineAction: action})
	meter.stop()
	if err != nil {
		return err
	}
	report := newCheckReport(result, paths, c.hints || chosen.alwaysHints)
	report.colour = wantsColour(streams.out)
	out := bufio.NewWriter(streams.out)
	if err := errors.Join(chosen.write(out, report), out.Flush()); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	for _, warning := range result.Warnings {
		say(streams.err, "mapls: warning: %s\n", plain(warning))
	}
	summaries := streams.err
	if c.format == "text" {
		summaries = streams.out
	}
	say(summaries, "%s%s\n", c.baseline.summary(result), report.summary())
	return c.verdict(report)
}

func (c *checkCommand) verdict(report *checkReport) error {
	unreadable := slices.ContainsFunc(report.findings, func(found finding) bool { return found.code == "unreadable" })
	switch {
	case report.files == 0 && unreadable:
		return errors.New("none of the paths could be read")
	case report.count(analysis.Error) > 0, c.warningsAsErrors && report.count(analysis.Warning) > 0:
		return errReported
	}
	return nil
}

func (r *checkReport) count(severity analysis.Severity) int {
	count := 0
	for i := range r.findings {
		if r.findings[i].severity == severity {
			count++
		}
	}
	return count
}

func (r *checkReport) summary() string {
	var counts []string
	for _, severity := range []analysis.Severity{analysis.Error, analysis.Warning, analysis.Hint} {
		if count := r.count(severity); count > 0 {
			counts = append(counts, plural(count, string(severity)))
		}
	}
	if len(counts) == 0 {
		if r.files == 0 {
			return "Found no .ex, .exs or .exm file, and no template, to check."
		}
		counts = []string{"no errors or warnings"}
	}
	return fmt.Sprintf("Checked %s: %s.", plural(r.files, "file"), strings.Join(counts, ", "))
}

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
