package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
)

var (
	codeSection = regexp.MustCompile("(?s)^([a-z-]+)\n.*?```elixir\n(.*?)```")
	expectation = regexp.MustCompile(`   # (.*)`)
)

// TestDocumentedDiagnostics runs each example in docs/diagnostics.md.
func TestDocumentedDiagnostics(t *testing.T) {
	page, err := os.ReadFile("../../docs/diagnostics.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := 0
	for section := range strings.SplitSeq(string(page), "\n## ") {
		match := codeSection.FindStringSubmatch(section)
		if match == nil {
			continue
		}
		examples++
		code, source := match[1], match[2]
		t.Run(code, func(t *testing.T) {
			comment := expectation.FindStringSubmatchIndex(source)
			line, message := strings.Count(source[:comment[0]], "\n")+1, source[comment[2]:comment[3]]
			file := "example.exm"
			if strings.Contains(source, "defmodule") {
				file = "example.ex"
			}
			inFolder(t, map[string]string{file: source})
			got := mapls(t, "", "check", "--hints", "--format", "concise", file).out
			if strings.Count(got, "\n") != 1 || !strings.HasPrefix(got, fmt.Sprintf("%s:%d:", file, line)) ||
				!strings.Contains(got, "["+code+"]: "+message) {
				t.Errorf("want one %s on line %d that says %q, got:\n%s", code, line, message, got)
			}
		})
	}
	if examples == 0 {
		t.Error("the page has no examples")
	}
}
