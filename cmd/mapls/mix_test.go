package main

import (
	"bufio"
	"strings"
	"testing"
)

// converse sends one request as the Mix package does, and returns each reply's texts, joined by `|`.
func converse(t *testing.T, protocol string, request ...string) (replies []string) {
	var input strings.Builder
	sender := mixClient{out: bufio.NewWriter(&input)}
	sender.send(request...)
	if err := sender.out.Flush(); err != nil {
		t.Fatal(err)
	}
	receiver := mixClient{in: strings.NewReader(mapls(t, input.String(), "mix", protocol).out)}
	for {
		reply, err := receiver.receive()
		if err != nil {
			return replies
		}
		replies = append(replies, strings.Join(reply, "|"))
	}
}

func TestNoSettingLetsABuildSkipAFile(t *testing.T) {
	inFolder(t, map[string]string{
		".mapls.toml": "[severity]\nsyntax = \"off\"\nunbound = \"off\"\nunreadable = \"hint\"\n",
		"a.exm":       "\nx = (\n",
		"b.exm":       "def f :: (1 -> 1) # mapls:ignore\n",
	})
	got := strings.Join(converse(t, mixProtocol, "build", "app", "checked", "plain", "a.exm", "b.exm", "gone.exm"), "\n")
	for _, want := range []string{"report|a.exm|2|5|error|syntax|", "report|b.exm|1|5|error|unbound|", "report|gone.exm|1|1|error|unreadable|"} {
		if strings.Count(got, want) != 1 {
			t.Errorf("want one %s in\n%s", want, got)
		}
	}
}

func TestAnotherVersionOfTheMixPackageIsRefused(t *testing.T) {
	if got := converse(t, "0", "format", "", "98"); len(got) != 1 || !strings.HasPrefix(got[0], "failure|mapls dev does not go with") {
		t.Errorf("got %q", got)
	}
}

func TestEraseSeesTheProjectsImports(t *testing.T) {
	const shelf = "defmodule Shelf do\n  import Bag\n  def rest, do: remove([1, 2], 1)\nend\n"
	inFolder(t, map[string]string{
		"mix.exs":       "",
		".mapls.toml":   "a bad file does not stop it",
		"lib/shelf.exm": shelf,
		"lib/bag.ex":    "defmodule Bag do\n  def remove(items, item), do: items -- [item]\nend\n",
	})
	if got := mapls(t, "", "erase", "lib/shelf.exm"); got.out != shelf {
		t.Errorf("got %+v", got)
	}
}
