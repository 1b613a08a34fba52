package declare

import (
	"strings"
	"sync/atomic"

	"mapls/analysis/internal/names"
)

// Aliases are expanded at every use, so their parts are kept in small caches
// that take no lock. A collision only costs the work of splitting again.
const pathCacheSize = 1 << 13

var (
	paths  [pathCacheSize]atomic.Pointer[path]
	nested [pathCacheSize]atomic.Pointer[nesting]
)

// path is a dotted name. For A.B.C, first is A, rest is B.C and last is C.
type path struct {
	whole, first, rest, last names.Name
	absolute                 names.Name // the atom, if no alias applies
}

type nesting struct{ base, suffix, whole names.Name }

func split(dotted names.Name) *path {
	slot := &paths[dotted>>2%pathCacheSize]
	if known := slot.Load(); known != nil && known.whole == dotted {
		return known
	}
	text := dotted.String()
	first, rest, dots := strings.Cut(text, ".")
	parts := &path{whole: dotted, first: dotted, last: dotted, absolute: dotted}
	if dots {
		parts.first, parts.rest = names.Of(first), names.Of(rest)
		parts.last = names.Of(text[strings.LastIndexByte(text, '.')+1:])
	}
	if first != "Elixir" {
		parts.absolute = names.Module(text)
	}
	slot.Store(parts)
	return parts
}

// Split returns the first word of an alias, and the others or 0.
func Split(alias names.Name) (first, rest names.Name) {
	parts := split(alias)
	return parts.first, parts.rest
}

// Nest returns the module base.suffix. It is base if there is no suffix, and 0
// if there is no base.
func Nest(base, suffix names.Name) names.Name {
	if base == 0 || suffix == 0 {
		return base
	}
	slot := &nested[names.Mix(uint64(base), uint64(suffix))%pathCacheSize]
	if known := slot.Load(); known != nil && known.base == base && known.suffix == suffix {
		return known.whole
	}
	whole := names.Of(base.String() + "." + strings.TrimPrefix(suffix.String(), names.ModulePrefix))
	slot.Store(&nesting{base, suffix, whole})
	return whole
}

// Root returns the first word of a module's name: Plug for Plug.Conn. It is 0
// for an Erlang module.
func Root(module names.Name) names.Name {
	if parts := split(module); parts.first == nameElixir && parts.rest != 0 {
		return split(parts.rest).first
	}
	return 0
}
