package library

import (
	"strconv"
	"strings"

	"mapls/analysis/internal/names"
)

// Server says how a behaviour hands a process's state from callback to callback.
type Server struct {
	// Init is the callback that makes the state.
	Init Signature
	// Callbacks has the parameter that is the state.
	Callbacks Positions
	// Replies has the state's position in each kind of tuple that holds one.
	Replies Positions
	// Asked is the callback that answers a message, and Answers has the answer's position in its results.
	Asked   Signature
	Answers Positions
	// Final is the callback whose result is ignored.
	Final names.Name
	// Named is set if each state of a machine may have a callback of its name.
	Named *NamedCallbacks
}

// NamedCallbacks describes the callbacks that the user names.
type NamedCallbacks struct {
	Arity, State int
	// Events are the atoms, or tags, that they take first.
	Events map[names.Name]bool
}

// Signature is a function's name and arity, or a tuple's tag and size.
type Signature struct {
	Name  names.Name
	Arity int
}

// ParseSignature reads name/arity.
func ParseSignature(word string) Signature {
	name, digits, _ := strings.Cut(word, "/")
	arity, _ := strconv.Atoi(digits)
	return Signature{names.Of(name), arity}
}

// Positions has an index for each signature.
type Positions map[Signature]int

// ParsePositions reads words of the form name/arity:index.
func ParsePositions(words string) Positions {
	all := Positions{}
	for word := range strings.FieldsSeq(words) {
		signature, index, _ := strings.Cut(word, ":")
		all[ParseSignature(signature)], _ = strconv.Atoi(index)
	}
	return all
}
