package syntax

import "testing"

func FuzzAnnotation(f *testing.F) {
	for _, e := range readExamples(f, "testdata/annotations.txt") {
		f.Add(e.source)
	}
	f.Add(`%<a: 1..2, optional("b") => [x | y], ...> <: (not r.k[:a] -> {M.t(a), ...}) when r`)
	f.Fuzz(func(t *testing.T, text string) {
		if tree, err := ParseQuestion(text); err == nil {
			checkSpans(t, &File{Text: text, Items: []Item{{End: len(text), Tree: tree}}})
		} else if err.Error() == "" {
			t.Fatalf("no message for %q", text)
		}
		checkSpans(t, Parse(text, true))
		checkSpans(t, Parse("type t = "+text, true))
		checkSpans(t, Parse(marker+" "+text, false))
	})
}

func FuzzEdit(f *testing.F) {
	for i, text := range exampleSources(f) {
		f.Add(text, uint(len(text)/2), uint(i%3), fragments[i%len(fragments)])
	}
	f.Fuzz(func(t *testing.T, text string, start, length uint, replacement string) {
		document := NewDocument(text, true)
		defer document.Close()
		checkSpans(t, document.File())
		at := int(start % uint(len(text)+1))
		for _, end := range []int{at + int(length%16), at} {
			document.Edit(at, end, replacement)
			checkAgainstFreshParse(t, document)
		}
	})
}
