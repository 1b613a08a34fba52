package analysis

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func TestLinesAgreeWithCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	characters := []string{"a", "\t", "é", "€", "😀", "\u0301"}
	var text strings.Builder
	type place struct{ offset, line, lineStart int }
	var places []place
	for line, length := range []int{0, 5, 3 * blockSize, 0, 1, blockSize, 40, 0} {
		if line > 0 {
			text.WriteString([]string{"\n", "\r\n", "\r"}[line%3])
		}
		start := text.Len()
		for range length {
			places = append(places, place{text.Len(), line, start})
			text.WriteString(characters[random.IntN(len(characters))])
		}
		places = append(places, place{text.Len(), line, start})
	}
	lines := NewLines(text.String())
	for _, at := range places {
		before := text.String()[at.lineStart:at.offset]
		for unit, want := range map[Unit]int{Bytes: len(before), CodePoints: utf8.RuneCountInString(before), UTF16: len(utf16.Encode([]rune(before)))} {
			if line, column := lines.Position(at.offset, unit); line != at.line || column != want {
				t.Fatalf("offset %d in unit %d is at %d:%d, want %d:%d", at.offset, unit, line, column, at.line, want)
			}
			if offset := lines.Offset(at.line, want, unit); offset != at.offset {
				t.Fatalf("%d:%d in unit %d is offset %d, want %d", at.line, want, unit, offset, at.offset)
			}
		}
	}
}

func TestLinesClamp(t *testing.T) {
	lines := NewLines("a😀\r\nb")
	for _, test := range []struct{ line, column, want int }{{-1, 3, 0}, {0, -1, 0}, {0, 2, 1}, {0, 99, 5}, {1, 99, 8}, {99, 0, 8}} {
		if got := lines.Offset(test.line, test.column, UTF16); got != test.want {
			t.Errorf("%d:%d is offset %d, want %d", test.line, test.column, got, test.want)
		}
	}
	for offset, want := range map[int][2]int{-1: {0, 0}, 3: {0, 1}, 6: {0, 3}, 99: {1, 1}} {
		if line, column := lines.Position(offset, UTF16); [2]int{line, column} != want {
			t.Errorf("offset %d is at %d:%d, want %v", offset, line, column, want)
		}
	}
}
