package typespec

import (
	"slices"
	"strings"
)

// member is a typespec without a `|` at its top.
type member struct {
	text string
	// class is a path from a kind of value to a tag, such as "tuple/:ok/". Two members
	// share no value unless one's class begins with the other's. It is empty if unknown.
	class string
}

// union is a typespec. The empty one is none().
type union []member

var anything = union{{text: "term()"}}

func one(text, class string) union { return union{{text, class}} }

func (u union) String() string {
	if len(u) == 0 {
		return "none()"
	}
	return joined(u, " | ", func(m member) string { return m.text })
}

func (u union) isAnything() bool { return slices.Equal(u, anything) }

func (u union) or(other union) union {
	if u.isAnything() || other.isAnything() {
		return anything
	}
	u = slices.Clip(u)
	for _, m := range other {
		if !slices.Contains(u, m) {
			u = append(u, m)
		}
	}
	return u
}

func (u union) overlaps(other union) bool {
	return slices.ContainsFunc(u, func(a member) bool {
		return slices.ContainsFunc(other, func(b member) bool {
			return strings.HasPrefix(a.class, b.class) || strings.HasPrefix(b.class, a.class)
		})
	})
}

// tag returns what an atom adds to the class of a tuple that it leads.
func (u union) tag() string {
	if len(u) == 1 && strings.HasPrefix(u[0].class, atoms) {
		return u[0].class[len(atoms):]
	}
	return ""
}

// The classes of the kinds of value.
const (
	atoms     = "atom/"
	integers  = "number/integer/"
	binaries  = "bitstring/"
	tuples    = "tuple/"
	lists     = "list/"
	maps      = "map/"
	functions = "function/"
)
