package snippets

import (
	"path/filepath"
	"strings"
	"testing"
)

// eglotDriver prints the command of each file's server, and its hover on a key.
// It sets the modes itself, as Emacs does only if it has their grammars.
const eglotDriver = `
(require 'eglot)
(add-to-list 'auto-mode-alist '("\\.ex\\'" . elixir-ts-mode))
(add-to-list 'auto-mode-alist '("\\.heex\\'" . heex-ts-mode))
(setq eglot-sync-connect t)
(dolist (file (mapcar #'expand-file-name command-line-args-left))
  (find-file file)
  (unless (eglot-current-server) (apply #'eglot (eglot--guess-contact)))
  (re-search-forward "\\(item\\|user\\|stock\\)\\.[a-z][a-z]")
  (let* ((server (eglot-current-server))
         (hover (jsonrpc-request server :textDocument/hover (eglot--TextDocumentPositionParams)))
         (text (or (plist-get (plist-get hover :contents) :value) "")))
    (princ (format "%s %s: %s\n" (file-name-extension file)
                   (file-name-base (car (process-command (jsonrpc--process server))))
                   (and (string-match "[a-z]+ :: [a-z]+" text) (match-string 0 text))))))
(kill-emacs)
`

func TestEglot(t *testing.T) {
	needs(t, "emacs")
	if newUser(t, "").run("emacs", "-Q", "--batch", "--eval", "(princ (>= emacs-major-version 30))") != "t" {
		t.Skip("this test needs Emacs 30 or later on PATH")
	}
	bin := installServers(t)
	for i, want := range [][]string{
		{"ex language_server: nil", "exm mapls: name :: binary", "heex language_server: nil"},
		{"ex mapls: price :: integer", "exm mapls: name :: binary", "heex mapls: shelf :: binary"},
	} {
		u := newUser(t, bin)
		u.run("git", "init", "--quiet") // Eglot shares a server within a project
		script := filepath.Join(u.home, "init.el")
		u.write(script, snippets(t, "Emacs", "elisp")[0]+snippets(t, "Eglot", "elisp")[i]+eglotDriver)
		got := u.run("emacs", "-Q", "--batch", "--load", script, elixirFile, dialectFile, templateFile)
		for _, line := range want {
			if !strings.Contains(got, line+"\n") {
				t.Errorf("snippet %d does not give %q:\n%s", i+1, line, got)
			}
		}
	}
}
