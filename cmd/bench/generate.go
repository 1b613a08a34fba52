package main

import (
	"bytes"
	"embed"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"text/template"
)

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.ParseFS(templateFiles, "templates/*.tmpl"))

// The files that exist at every size, relative to a generated workspace.
const (
	coreFile    = "lib/core.ex"
	contextFile = "lib/area1/context.ex"
)

// typoEvery is how many areas there are for each misspelt key.
const typoEvery = 10

// area is one context of the generated shop: records, their store, a workflow,
// a GenServer and a view. It depends only on its index, so a small workspace is
// a part of every larger one.
type area struct {
	Index int
	// Context is its module. Previous makes one chain of calls through all the
	// areas, Supplier a tree, and Partner a cycle between two of them.
	Context, Previous, Supplier, Partner string
	Records                              []record
	Typo                                 bool
}

type record struct {
	Context, Module, Name string
	Limit                 int
	Fields                []field
}

type field struct{ Name, Type, Default string }

var (
	recordNames = strings.Fields("account invoice parcel coupon ticket vendor refund basket payment contract message product")
	fieldNames  = strings.Fields("title owner amount currency region notes rank label email phone weight colour origin quota tags rating")
	fieldKinds  = []field{
		{Type: "String.t()", Default: `""`}, {Type: "String.t() | nil", Default: "nil"}, {Type: "integer()", Default: "0"},
		{Type: "boolean()", Default: "false"}, {Type: "[atom()]", Default: "[]"}, {Type: "Date.t() | nil", Default: "nil"},
	}
)

func contextName(index int) string { return fmt.Sprint("Shop.Area", index) }

func newArea(index int) area {
	random := rand.New(rand.NewPCG(uint64(index), 0))
	a := area{Index: index, Context: contextName(index), Partner: contextName(index ^ 1), Typo: index%typoEvery == 0}
	if index > 0 {
		a.Previous, a.Supplier = contextName(index-1), contextName(random.IntN(index))
	}
	for _, i := range random.Perm(len(recordNames))[:2+random.IntN(4)] {
		name := recordNames[i]
		r := record{Context: a.Context, Module: strings.ToUpper(name[:1]) + name[1:], Name: name, Limit: 10 + random.IntN(90)}
		for _, j := range random.Perm(len(fieldNames))[:3+random.IntN(8)] {
			f := fieldKinds[random.IntN(len(fieldKinds))]
			f.Name = fieldNames[j]
			r.Fields = append(r.Fields, f)
		}
		a.Records = append(a.Records, r)
	}
	return a
}

// generator writes files under a folder, and counts their lines.
type generator struct {
	dir   string
	lines int
	err   error
}

func (g *generator) write(path string, text []byte) {
	if g.err == nil {
		g.lines += bytes.Count(text, []byte("\n"))
		path = filepath.Join(g.dir, path)
		if g.err = os.MkdirAll(filepath.Dir(path), 0o755); g.err == nil {
			g.err = os.WriteFile(path, text, 0o644)
		}
	}
}

func (g *generator) render(path, name string, data any) {
	var text bytes.Buffer
	if g.err == nil {
		g.err = templates.ExecuteTemplate(&text, name+".tmpl", data)
	}
	g.write(path, text.Bytes())
}

// generate writes a project of at least that many lines, which Elixir compiles.
// It returns the number of misspelt keys in it.
func generate(dir string, lines int) (typos int, err error) {
	g := &generator{dir: dir}
	g.render(coreFile, "core", nil)
	// Partners come in pairs.
	for index := 0; g.err == nil && (g.lines < lines || index < 2 || index%2 == 1); index++ {
		a, folder := newArea(index), fmt.Sprintf("lib/area%d/", index)
		for _, name := range []string{"context", "workflow", "server", "view"} {
			g.render(folder+name+".ex", name, a)
		}
		for _, r := range a.Records {
			g.render(folder+r.Name+".ex", "record", r)
		}
		if a.Typo {
			typos++
		}
	}
	return typos, g.err
}
