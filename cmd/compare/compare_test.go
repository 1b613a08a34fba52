package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fakeBuild writes a stand-in for mapls that prints reports and exits.
func fakeBuild(t *testing.T, reports, status string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mapls")
	if err := os.WriteFile(path, []byte("#!/bin/sh\ncat <<'END'\n["+reports+"]\nEND\nexit "+status+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

const (
	kept  = `{"file":"a.ex","line":1,"column":2,"severity":"error","code":"key-missing","message":"kept"}`
	went  = `{"file":"a.ex","line":9,"column":1,"severity":"warning","code":"type-mismatch","message":"went"}`
	came  = `{"file":"a.ex","line":3,"column":4,"severity":"error","code":"key-missing","message":"came\u001b"}`
	aHint = `{"file":"a.ex","line":5,"column":1,"severity":"hint","code":"maybe-nil","message":"hint"}`
)

func TestDifferencesAreListedAndCounted(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.MkdirAll("all/shop", 0o755); err != nil {
		t.Fatal(err)
	}
	o := options{before: fakeBuild(t, kept+","+kept+","+went, "1"), after: fakeBuild(t, kept+","+came+","+aHint, "1")}
	var out strings.Builder
	same, err := o.compare(&out, "all")
	want := `- a.ex:1:2: error[key-missing]: kept
+ a.ex:3:4: error[key-missing]: came�
- a.ex:9:1: warning[type-mismatch]: went

project   before  after  removed  added
all/shop  3       2      2        1

code                    removed  added
error[key-missing]      1        1
warning[type-mismatch]  1        0
`
	if same || err != nil || out.String() != want {
		t.Errorf("got %v, %v and\n%s", same, err, &out)
	}
}

func TestHintsCountOnlyIfAsked(t *testing.T) {
	for _, hints := range []bool{false, true} {
		o := options{before: fakeBuild(t, "", "0"), after: fakeBuild(t, aHint, "0"), hints: hints}
		if same, err := o.compare(&strings.Builder{}, t.TempDir()); err != nil || same == hints {
			t.Errorf("with hints %v: got %v, %v", hints, same, err)
		}
	}
}

func TestAFailedBuildIsNotAnEmptyReport(t *testing.T) {
	o := options{before: fakeBuild(t, "", "0"), after: fakeBuild(t, "", "2")}
	if _, err := o.compare(&strings.Builder{}, t.TempDir()); err == nil || !strings.Contains(err.Error(), o.after) {
		t.Errorf("got %v", err)
	}
}
