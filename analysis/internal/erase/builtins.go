package erase

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

type function struct {
	name  names.Name
	arity int
}

// A built-in is written out where it is used, so erased code needs no other
// module. The code has full names only, whatever the user aliases or imports.
const (
	// Dialyzer would see through is_map_key, and blame the clause that raises.
	extendSource = `(fn m, k, v -> case :maps.find(k, m) do :error -> :maps.put(k, v, m); _ -> ` +
		`:erlang.error(Elixir.ArgumentError.exception("key #{Elixir.Kernel.inspect(k)} is already defined in: #{Elixir.Kernel.inspect(m)}")) end end)`
	removeSource = `(fn m, k -> :erlang.element(2, Elixir.Map.pop!(m, k)) end)`
	modifySource = `(fn m, k, v -> Elixir.Map.replace!(m, k, v) end)`
	renameSource = `(fn m, old, new -> {v, rest} = Elixir.Map.pop!(m, old); ` + extendSource + `.(rest, new, v) end)`
)

var builtins = map[function]string{
	{names.Of("extend"), 3}: extendSource,
	{names.Of("remove"), 2}: removeSource,
	{names.Of("modify"), 3}: modifySource,
	{names.Of("rename"), 3}: renameSource,
}

// asPathStart wraps a built-in at the start of a path, as in `put_in(remove(m, :a).b, 1)`, since
// Elixir takes no anonymous function's call there. It returns what closes the wrapping.
func (w walker) asPathStart(path syntax.Node) (finish func()) {
	start := path
	for start.Kind() == syntax.Field || start.Kind() == syntax.Index || start.Kind() == syntax.Block && start.Len() == 1 {
		start = start.At(0)
	}
	if start == path || start.Kind() != syntax.Call || builtins[function{start.Name(), start.Arguments().Len()}] == "" {
		return func() {}
	}
	w.insert(w.offset+start.Start(), ":erlang.hd([(")
	return func() { w.insert(w.offset+start.End(), ")])") }
}
