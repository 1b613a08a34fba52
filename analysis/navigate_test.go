package analysis

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func TestDefinitionWaitsForTheCallersInALargeProject(t *testing.T) {
	const reader = "defmodule Reader do\n  def read(parcel), do: parcel.weight\nend\n"
	files := map[string]string{
		"mix.exs": "", "lib/reader.ex": reader,
		"lib/caller.ex": "defmodule Caller do\n  def call, do: Reader.read(%{weight: 1})\nend\n",
	}
	for file := range 100 {
		text := fmt.Sprintf("defmodule Filler%d do\n", file)
		for function := range 100 {
			text += fmt.Sprintf("  def f%d, do: 0\n", function)
		}
		files[fmt.Sprintf("lib/filler%d.ex", file)] = text + "end\n"
	}
	root, w := t.TempDir(), NewWorkspace()
	defer w.Release()
	writeFiles(t, root, files)
	w.SetFolders([]string{root})
	scan := w.StartScan()
	if err := scan.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	w.FinishScan(scan)

	found, err := w.Definition(t.Context(), filepath.Join(root, "lib/reader.ex"), strings.Index(reader, "weight"))
	if err != nil || len(found) != 1 || filepath.Base(found[0].Path) != "caller.ex" {
		t.Errorf("got %v and %v, want the caller's map", found, err)
	}
}
