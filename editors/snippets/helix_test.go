package snippets

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const (
	// patience only turns a hang into a failure.
	patience     = time.Minute
	pollInterval = 25 * time.Millisecond
	// pickerCorner is on the screen while a list of choices is.
	pickerCorner = "┌"
)

// helix is the editor, in a tmux server of its own.
type helix struct {
	*user
	socket string
}

func startHelix(u *user) *helix {
	config := filepath.Join(u.home, ".config/helix")
	u.write(filepath.Join(config, "languages.toml"), snippets(u.T, "Helix", "toml")[0])
	u.write(filepath.Join(config, "config.toml"), "[editor]\nauto-info = false\nlsp.display-inlay-hints = true\n")
	u.run("sh", "-ec", snippets(u.T, "Helix", "sh")[0])
	sockets, err := os.MkdirTemp("", "tmux") // a test's own folder can be too long for a socket
	must(u.T, err)
	h := &helix{u, filepath.Join(sockets, "socket")}
	h.tmux("new-session", "-d", "-x", "160", "-y", "50", "hx")
	u.Cleanup(func() {
		h.tmux("kill-server")
		must(u.T, os.RemoveAll(sockets))
	})
	h.sees("[scratch]")
	return h
}

func (h *helix) tmux(arguments ...string) string {
	return h.run("tmux", append([]string{"-S", h.socket}, arguments...)...)
}

func (h *helix) screen() string { return h.tmux("capture-pane", "-p") }

// press takes text and tmux's names of keys, with spaces between.
func (h *helix) press(keys string) *helix {
	h.tmux(append([]string{"send-keys"}, strings.Fields(keys)...)...)
	return h
}

func (h *helix) await(what string, holds func() bool) {
	h.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			h.Fatalf("waited in vain for %s\n%s\nThe stand-in got:\n%s", what, h.screen(), h.received())
		}
	}
}

func (h *helix) sees(text string) {
	h.Helper()
	h.await(text, func() bool { return strings.Contains(h.screen(), text) })
}

// asksStandIn waits for a message about a file.
func (h *helix) asksStandIn(method, file string) {
	h.Helper()
	line := "textDocument/" + method + " " + filepath.Base(file)
	h.await(line, func() bool { return strings.Contains(h.received(), line) })
}

func (h *helix) open(file string) { h.press(":open Space " + file + " Enter").sees(" " + file + " ") }

// hovers asks until mapls answers, since Helix does not ask a server that is still starting.
func (h *helix) hovers(keys, text string) {
	h.Helper()
	h.press(keys)
	h.await(text, func() bool {
		h.press("Space k")
		time.Sleep(4 * pollInterval)
		return strings.Contains(h.screen(), text)
	})
}

// escape waits for its effect, since Escape and a key right after it read as Alt with that key.
func (h *helix) escape() {
	h.Helper()
	h.await("the normal mode", func() bool {
		h.press("Escape")
		time.Sleep(4 * pollInterval)
		screen := h.screen()
		return strings.Contains(screen, " NOR ") && !strings.Contains(screen, pickerCorner)
	})
}

func TestHelix(t *testing.T) {
	needs(t, "hx", "tmux")
	bin := installServers(t)
	for name, test := range map[string]func(*testing.T, string){
		"the Elixir server keeps every feature":   elixirServerKeepsItsFeatures,
		"mapls gets what the Elixir server lacks": maplsGetsTheRest,
		"only mapls gets .exm and .eex files":     maplsServesAlone,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, bin)
		})
	}
}

func elixirServerKeepsItsFeatures(t *testing.T, bin string) {
	h := startHelix(newUser(t, bin))
	for _, file := range []struct{ name, toKey, hover string }{
		{elixirFile, "9Ggsfp", "price :: integer"},
		{templateFile, "2Ggsf.l", "shelf :: binary"},
	} {
		h.open(file.name)
		h.asksStandIn("didOpen", file.name)
		h.hovers(file.toKey, file.hover)
		h.press("gg") // mapls has no answer there, so the cursor stays
		for method, keys := range map[string]string{
			"hover": "Space k", "definition": "gd", "typeDefinition": "gy", "references": "gr", "documentHighlight": "Space h",
			"codeAction": "Space a", "prepareRename": "Space r", "formatting": ":format Enter",
		} {
			h.press(keys).asksStandIn(method, file.name)
		}
		h.press("Space s").asksStandIn("documentSymbol", file.name)
		h.sees(pickerCorner)
		h.escape()
		h.press("geo f(").asksStandIn("signatureHelp", file.name)
		h.press("C-x").asksStandIn("completion", file.name)
		h.escape()
		h.asksStandIn("inlayHint", file.name)
		h.press("u")
	}
	h.press("Space S price")
	h.await("a search of symbols", func() bool { return strings.Contains(h.received(), "workspace/symbol") })
}

func maplsGetsTheRest(t *testing.T, bin string) {
	u := newUser(t, bin, "renameProvider", "inlayHintProvider")
	h := startHelix(u)
	h.open(elixirFile)
	h.asksStandIn("didOpen", elixirFile)
	h.hovers("9Ggsfp", "price :: integer")
	h.press("Space r").sees("rename-to:price")
	h.press("C-u cents Enter").sees("order.item.cents")
	h.sees("%<days: integer, price: integer>")
	h.press("A + order.cuont").sees("did you mean :count?")
}

func maplsServesAlone(t *testing.T, bin string) {
	u := newUser(t, bin)
	u.write(filepath.Join(u.project, "note.eex"), "<%= %{line: 1}.line %>\n")
	h := startHelix(u)
	h.open(elixirFile)
	h.asksStandIn("didOpen", elixirFile)

	h.open("note.eex")
	h.hovers("f.l", "line :: integer")
	h.open(dialectFile)
	h.hovers("9Ggl", "name :: binary")
	h.press("8G:tree-sitter-highlight-name Enter").sees("keyword")
	h.press("geo greeting(").sees("greeting(user :: user)")
	h.escape()

	// Messages arrive in order, so the stand-in has any earlier one by now.
	h.open(elixirFile)
	h.press("gd").asksStandIn("definition", elixirFile)
	if got := h.received(); strings.Contains(got, ".exm") || strings.Contains(got, ".eex") {
		t.Errorf("the stand-in got:\n%s", got)
	}
}
