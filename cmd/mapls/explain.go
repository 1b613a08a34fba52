package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/pflag"

	"mapls/docs"
)

// codePage is the section of docs/diagnostics.md on one code.
type codePage struct {
	code string
	// markdown has no links, since the pages that they lead to may not be at hand.
	markdown string
	// strict and gradual are its severities, as the page's table words them.
	strict, gradual string
}

var (
	markdownLink = regexp.MustCompile(`\[([^\[\]]+)\]\([^()]+\)`)
	severityRow  = regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\|([^|]*)\\|([^|]*)\\|")
)

func codePages() (pages []codePage) {
	manual := markdownLink.ReplaceAllString(strings.ReplaceAll(docs.Diagnostics, "\r\n", "\n"), "$1")
	for _, row := range severityRow.FindAllStringSubmatch(manual, -1) {
		_, section, _ := strings.Cut(manual, "\n## "+row[1]+"\n")
		section, _, _ = strings.Cut(section, "\n## ")
		pages = append(pages, codePage{row[1], strings.TrimSpace(section), strings.TrimSpace(row[2]), strings.TrimSpace(row[3])})
	}
	return pages
}

// description returns the first paragraph, on one line.
func (p codePage) description() string {
	paragraph, _, _ := strings.Cut(p.markdown, "\n\n")
	return strings.ReplaceAll(paragraph, "\n", " ")
}

// summary returns the first sentence.
func (p codePage) summary() string {
	sentence, _, _ := strings.Cut(p.description()+" ", ". ")
	return sentence + "."
}

// text indents the examples, in place of their fences.
func (p codePage) text() string {
	var text strings.Builder
	inExample := false
	for line := range strings.Lines(p.markdown) {
		switch {
		case strings.HasPrefix(line, "```"):
			inExample = !inExample
		case inExample:
			text.WriteString("    " + line)
		default:
			text.WriteString(line)
		}
	}
	return strings.TrimRight(text.String(), "\n")
}

func defineExplain(*pflag.FlagSet) action {
	return func(_ context.Context, streams console, arguments []string) error {
		pages := codePages()
		if len(arguments) > 1 {
			return usageError("explain takes one code")
		}
		if len(arguments) == 0 {
			for _, page := range pages {
				say(streams.out, "%-19s %s\n", page.code, page.summary())
			}
			return nil
		}
		distance := func(page codePage) int { return levenshtein.ComputeDistance(arguments[0], page.code) }
		page := slices.MinFunc(pages, func(a, b codePage) int { return distance(a) - distance(b) })
		if page.code != arguments[0] {
			return fmt.Errorf("unknown code %q; the nearest is %s, and `mapls explain` lists them all", arguments[0], page.code)
		}
		say(streams.out, "%s\n\n%s\n\nIn strict code:  %s\nIn gradual code: %s\n", page.code, page.text(), page.strict, page.gradual)
		return nil
	}
}
