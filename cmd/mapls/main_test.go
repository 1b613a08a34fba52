package main

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the files in testdata/golden")

type outcome struct {
	status   int
	out, err string
}

func mapls(t *testing.T, input string, arguments ...string) outcome {
	var out, err strings.Builder
	status := run(t.Context(), arguments, console{strings.NewReader(input), &out, &err})
	return outcome{status, out.String(), err.String()}
}

// inFolder makes the current folder a new one that holds some files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// TestGolden runs commands in testdata/shop, and compares each group's transcript.
func TestGolden(t *testing.T) {
	golden, _ := filepath.Abs("testdata/golden")
	shop := t.TempDir() // outside the repository, from whose top the github format would spell paths
	if err := os.CopyFS(shop, os.DirFS("testdata/shop")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(shop)
	for name, lines := range map[string][][]string{
		"text":    {{"check"}, {"check", "--hints", "lib/cart.ex"}, {"check", "lib/item.ex"}},
		"concise": {{"check", "--format", "concise", "lib", "missing.ex"}},
		"github":  {{"check", "--format=github"}},
		"json":    {{"check", "--format", "json"}, {"check", "--format", "json", "lib/item.ex"}},
		"sarif":   {{"check", "--format", "sarif"}},
		"type": {
			{"type", "%<a: 1, ...> and %<b: 2, ...>"}, {"type", "%<a: 1>", "<:", "map"}, {"type", "%<optional(:a) => 1> <: %<a: 1>"},
			{"type", "-2..-1 <: integer"}, {"type", "%<a: "}, {"type", "--in", "lib/tags.exm", "%<tag: :new> <: tagged"},
		},
		"explain": {{"explain"}, {"explain", "key-maybe-missing"}, {"explain", "key-mising"}, {"explain", "a", "b"}},
		"infer":   {{"infer", "lib/tags.exm"}},
		"erase":   {{"erase", "lib/tags.exm"}},
		"help":    {{"help"}, {"help", "check"}, {"lsp", "-h"}, {"--version"}},
		"mistakes": {
			{"chek"}, {"check", "--stric"}, {"check", "--prune-baseline"}, {"check", "--no-baseline", "--baseline", "a"},
			{"check", "--write-baseline", "a", "--baseline", "a"}, {"check", "--baseline="},
			{"check", "--format", "xml"}, {"check", "--format", "concise", "missing.ex"}, {"type"},
			{"type", "--in", "missing.ex", "term"}, {"infer"}, {"infer", "lib"}, {"erase"}, {"erase", "missing.exm"},
			{"lsp", "lib"}, {"lsp", "--log-level", "loud"}, {"lsp", "--log-file", "no/such/log"},
		},
	} {
		var transcript strings.Builder
		for _, arguments := range lines {
			got := mapls(t, "", arguments...)
			say(&transcript, "$ mapls %s\n%s", strings.Join(arguments, " "), got.out)
			for line := range strings.Lines(got.err) {
				say(&transcript, "(stderr) %s", line)
			}
			say(&transcript, "(exit %d)\n\n", got.status)
		}
		expectGolden(t, filepath.Join(golden, name+".txt"), transcript.String())
	}
}

func expectGolden(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); string(want) != got {
		t.Errorf("%s differs (%v); -update rewrites it. Got:\n%s", path, err, got)
	}
}

// TestTables asks the questions of each .tsv file under the project's testdata.
func TestTables(t *testing.T) {
	testdata, asked := os.DirFS("../../testdata"), 0
	tables, _ := fs.Glob(testdata, "*/*.tsv")
	for _, table := range tables {
		text, _ := fs.ReadFile(testdata, table)
		var questions, wants []string
		for line := range strings.Lines(string(text)) {
			if want, question, ok := strings.Cut(line, "\t"); ok {
				questions, wants = append(questions, strings.TrimSpace(question)), append(wants, want)
			}
		}
		answers := strings.Split(mapls(t, strings.Join(questions, "\n"), "type", "-").out, "\n")
		if len(answers) != len(questions)+1 {
			t.Fatalf("%s: %d answers to %d questions", table, len(answers)-1, len(questions))
		}
		for i, question := range questions {
			if asked++; !strings.HasPrefix(answers[i], wants[i]) {
				t.Errorf("%s: %s gives %s, want %s", table, question, answers[i], wants[i])
			}
		}
	}
	if asked == 0 {
		t.Error("found no questions")
	}
}

func TestEachLineGetsOneAnswer(t *testing.T) {
	got := mapls(t, "\uFEFF1 <: integer\r\n\n%<\natom <: atom", "type", "-")
	answers := strings.Split(got.out, "\n")
	if got.status != exitReported || len(answers) != 5 || answers[0] != "true" || answers[3] != "true" ||
		!strings.HasPrefix(answers[1], "error: ") || !strings.HasPrefix(answers[2], "error: ") {
		t.Errorf("got %+v", got)
	}
}

func TestEraseRefusesASyntaxError(t *testing.T) {
	inFolder(t, map[string]string{"a.exm": "\nx = (\n"})
	if got := mapls(t, "", "erase", "a.exm"); got.status != exitReported || got.out != "" || !strings.Contains(got.err, "a.exm: syntax error at line 2") {
		t.Errorf("got %+v", got)
	}
}

func TestTheServerLogsOnlyToItsLog(t *testing.T) {
	inFolder(t, nil)
	var session strings.Builder
	for _, body := range []string{`"id":1,"method":"initialize","params":{"capabilities":{}}`, `"id":2,"method":"shutdown"`, `"method":"exit"`} {
		body = `{"jsonrpc":"2.0",` + body + `}`
		session.WriteString(fmt.Sprintf("Content-Length: %d\r\n\r\n", len(body)) + body)
	}
	got := mapls(t, session.String(), "lsp", "--stdio", "--log-level", "debug", "--log-file", "log")
	log, _ := os.ReadFile("log")
	if got.status != exitOK || got.err != "" || strings.Count(got.out, "Content-Length") != 2 || strings.Contains(got.out, "DEBUG") || !strings.Contains(string(log), "DEBUG") {
		t.Errorf("got %+v, and logged %s", got, log)
	}
	if got := mapls(t, "", "lsp"); got.status != exitReported || got.out != "" {
		t.Errorf("without a shutdown, got %+v", got)
	}
}
