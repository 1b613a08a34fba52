// Package manual holds the documentation of the Elixir that is installed. Only
// the editor features read it, so no report depends on the machine.
package manual

import (
	"context"
	_ "embed"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"mapls/analysis/internal/names"
)

//go:embed manual.exs
var script string

// Manual has the standard modules by name.
type Manual map[names.Name]Module

// Module is a standard module. Its texts are Markdown.
type Module struct {
	Doc       string
	Functions []Function
}

// Function is a function or a macro.
type Function struct {
	Name            names.Name
	Arity, Defaults int
	// Head is the name with its parameters, as in `read(path)`.
	Head, Doc string
}

// patience bounds the one run of Elixir, which takes about a second.
const patience = 10 * time.Second

// Installed asks the Elixir on PATH, once. Without one, the manual is empty.
var Installed = sync.OnceValue(func() Manual {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, "elixir", "-e", script)
	// Erlang loads modules from its working folder, which must not be a project's.
	command.Dir = filepath.Dir(command.Path)
	command.WaitDelay = time.Second
	output, err := command.Output()
	if err != nil {
		return nil
	}
	return parse(string(output))
})

func parse(output string) Manual {
	const recordFields = 6
	all := Manual{}
	for record := range slices.Chunk(strings.Split(output, "\x00"), recordFields) {
		if len(record) < recordFields {
			break
		}
		name, doc := names.Of(record[0]), strings.TrimSpace(record[5])
		module := all[name]
		if record[1] == "" {
			module.Doc = doc
		} else {
			arity, _ := strconv.Atoi(record[2])
			defaults, _ := strconv.Atoi(record[3])
			module.Functions = append(module.Functions, Function{names.Of(record[1]), arity, defaults, record[4], doc})
		}
		all[name] = module
	}
	return all
}

var (
	kernel       = names.Module("Kernel")
	specialForms = names.Module("Kernel.SpecialForms")
)

// Function finds what takes that many arguments. The special forms count as Kernel's, and take any number.
func (m Manual) Function(module, name names.Name, arity int) (Function, bool) {
	for _, fn := range m[module].Functions {
		if fn.Name == name && fn.Arity-fn.Defaults <= arity && arity <= fn.Arity {
			return fn, true
		}
	}
	for _, form := range m[specialForms].Functions {
		if module == kernel && form.Name == name {
			return form, true
		}
	}
	return Function{}, false
}
