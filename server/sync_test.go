package server

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// inEachEncoding runs a test with UTF-16 positions, and with UTF-8 ones.
func inEachEncoding(t *testing.T, sources files, test func(t *testing.T, e *editor)) {
	for _, offered := range [][]string{{"utf-16"}, {"utf-8", "utf-16"}} {
		t.Run(offered[0], func(t *testing.T) {
			inEditor(t, setup{files: sources, capabilities: capable(object{"general.positionEncodings": offered})}, func(t *testing.T, e *editor) {
				if got := e.announced.Capabilities.PositionEncoding; string(got) != offered[0] {
					t.Fatalf("the server chose %s", got)
				}
				test(t, e)
			})
		})
	}
}

func TestEditsApplyInOrder(t *testing.T) {
	inEachEncoding(t, nil, func(t *testing.T, e *editor) {
		random := rand.New(rand.NewPCG(3, 4))
		e.openWith("a.ex", "")
		boundary := func(offset int) int {
			text := e.text("a.ex")
			for offset = min(offset, len(text)); offset < len(text) && !utf8.RuneStart(text[offset]); {
				offset++
			}
			return offset
		}
		replies, texts := []*pendingReply{}, []string{}
		for i := range 5000 {
			start := boundary(random.IntN(len(e.text("a.ex")) + 1))
			e.edit("a.ex", start, boundary(start+random.IntN(5)), []string{"a", "é", "😀", "\n", fmt.Sprint(i), ""}[random.IntN(6)])
			if i%100 == 99 {
				replies, texts = append(replies, e.start(methodText, e.document("a.ex"))), append(texts, e.text("a.ex"))
			}
		}
		for i, reply := range replies {
			var got string
			if e.must(reply.await(&got)); got != texts[i] {
				t.Fatalf("request %d saw %q, want %q", i, got, texts[i])
			}
		}
	})
}

func TestOddEdits(t *testing.T) {
	ranged := func(startLine, startColumn, endLine, endColumn any, text string) string {
		return fmt.Sprintf(`{"range": {"start": {"line": %v, "character": %v}, "end": {"line": %v, "character": %v}}, "text": "%s"}`,
			startLine, startColumn, endLine, endColumn, text)
	}
	for name, test := range map[string]struct{ change, want string }{
		"no range":              {`{"text": "a😁b"}`, "a😁b"},
		"a null range":          {`{"range": null, "text": "new"}`, "new"},
		"a negative position":   {ranged(-1, -1, 0, 1, "X"), "X😀b\r\ncd"},
		"past the line":         {ranged(0, 99, 0, 99, "X"), "a😀bX\r\ncd"},
		"past the text":         {ranged(1, 1, "1e30", "4294967296", "X"), "a😀b\r\ncX"},
		"a reversed range":      {ranged(1, 1, 1, 0, "X"), "a😀b\r\nXd"},
		"inside a character":    {ranged(0, 2, 0, 2, "X"), "aX😀b\r\ncd"},
		"across a line end":     {ranged(0, 4, 1, 0, ""), "a😀bcd"},
		"half a surrogate pair": {ranged(0, 0, 0, 0, `\ud83d`), "\uFFFDa😀b\r\ncd"},
		"several changes":       {ranged(0, 0, 0, 0, `1\n`) + "," + ranged(1, 0, 1, 1, "2"), "1\n2😀b\r\ncd"},
	} {
		t.Run(name, func(t *testing.T) {
			inEditor(t, setup{}, func(_ *testing.T, e *editor) {
				e.openWith("a.ex", "a😀b\r\ncd")
				e.notify(protocol.MethodTextDocumentDidChange, json.RawMessage(fmt.Sprintf(
					`{"textDocument": {"uri": %q, "version": 2}, "contentChanges": [%s]}`, e.uri("a.ex"), test.change)))
				e.expectServerText("a.ex", test.want)
			})
		})
	}
}

func TestEditsToUnopenedFilesAreIgnored(t *testing.T) {
	inEditor(t, setup{files: files{"a.ex": "1"}}, func(_ *testing.T, e *editor) {
		change := e.document("a.ex")
		change["contentChanges"] = []object{{"text": "("}}
		e.notify(protocol.MethodTextDocumentDidChange, change)
		e.close("a.ex")
		e.expectServerText("a.ex", "1")
		e.expectProblems()
	})
}

// faulty has one mistake, on its first line.
const faulty = "%{a: 1}.b\n"

func TestABufferStandsForItsFileUntilItCloses(t *testing.T) {
	inEditor(t, setup{files: files{"a.ex": faulty}}, func(_ *testing.T, e *editor) {
		e.expectProblems("a.ex:1 key-missing")
		e.openWith("a.ex", "1")
		e.openWith("a.ex", "\n"+faulty)
		e.write("a.ex", "\n\n"+faulty)
		e.changedOnDisk("a.ex")
		e.expectProblems("a.ex:2 key-missing")
		e.close("a.ex")
		e.expectProblems("a.ex:3 key-missing")

		e.open("a.ex")
		e.must(os.Remove(e.path("a.ex")))
		e.changedOnDisk("a.ex")
		e.expectProblems("a.ex:3 key-missing")
		e.close("a.ex")
		e.expectProblems()
	})
}

func TestBuffersWithoutFiles(t *testing.T) {
	inEditor(t, setup{}, func(_ *testing.T, e *editor) {
		e.openWith("untitled:Untitled-1", faulty)
		e.openWith("not/yet/saved.ex", faulty)
		e.expectProblems("untitled:Untitled-1:1 key-missing", "not/yet/saved.ex:1 key-missing")
		e.close("untitled:Untitled-1")
		e.close("not/yet/saved.ex")
		e.expectProblems()

		item := object{"uri": "untitled:2", "languageId": "exm", "version": 1, "text": "def m :: %<a: 1>\nm.b"}
		e.notify(protocol.MethodTextDocumentDidOpen, object{"textDocument": item})
		e.expectProblems("untitled:2:2 key-missing")
	})
}

func TestOddPaths(t *testing.T) {
	for _, name := range []string{"a b/c d.ex", "a:b/c:d.ex", "é/e\u0301 😀.ex", "100%/#1?.ex", "[a]/{b}+c.ex"} {
		t.Run(name, func(t *testing.T) {
			inEditor(t, setup{files: files{name: faulty}}, func(_ *testing.T, e *editor) {
				e.expectProblems(name + ":1 key-missing")
				e.open(name)
				e.edit(name, 0, 0, "\n")
				e.expectProblems(name + ":2 key-missing")
			})
		})
	}
}

func TestAnOpenFileKeepsTheClientsSpelling(t *testing.T) {
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		spelt := string(e.uri("")) + "/%c3%a9:a.ex"
		e.notify(protocol.MethodTextDocumentDidOpen, object{"textDocument": object{"uri": spelt, "version": 1, "text": "("}})
		e.expectServerText("é:a.ex", "(")
		e.settle()
		if sent := e.take(protocol.MethodTextDocumentPublishDiagnostics); len(sent) != 1 || !strings.Contains(string(sent[0]), spelt) {
			t.Errorf("got %s, want the URI %s", sent, spelt)
		}
	})
}

func TestADriveLikePathIsAPathOnUnix(t *testing.T) {
	if os.PathSeparator != '/' {
		t.Skip("this system has drives")
	}
	if path, ok := filePath("file:///a%3Ab/c.ex"); !ok || path != "/a:b/c.ex" {
		t.Errorf("got %q, %v", path, ok)
	}
	if path, ok := filePath("untitled:/a.ex"); ok {
		t.Errorf("got the path %q", path)
	}
}
