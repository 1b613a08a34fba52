// Package model is a plain model of Elixir's values, and of types as the sets
// that hold them. It can test membership and draw members, and no more.
package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Class is the outermost form of a value. Its letter tags the value's token.
type Class byte

// The classes.
const (
	Atom     Class = 'a'
	Integer  Class = 'i'
	Float    Class = 'f'
	Binary   Class = 's'
	Bits     Class = 'b' // a bitstring that is no binary
	Tuple    Class = 't'
	Cons     Class = 'c'
	Empty    Class = 'e'
	Map      Class = 'm'
	Function Class = 'l'
	Other    Class = 'o'
)

// Value is an Elixir value.
type Value struct {
	Class Class
	Text  string  // of a scalar; a function's arity; the module, if a map is to be spelled as a struct
	Items []Value // a tuple's elements; head and tail; keys and values by turns
}

// AtomOf returns an atom.
func AtomOf(text string) Value { return Value{Class: Atom, Text: text} }

// ModuleOf returns the atom that an alias stands for.
func ModuleOf(alias string) Value { return AtomOf("Elixir." + alias) }

// StructKey holds a struct's module.
var StructKey = AtomOf("__struct__")

// IntegerOf returns an integer.
func IntegerOf(n int) Value { return Value{Class: Integer, Text: strconv.Itoa(n)} }

// BinaryOf returns a string.
func BinaryOf(text string) Value { return Value{Class: Binary, Text: text} }

// Equal is ===, for maps whose keys are in one order.
func (v Value) Equal(other Value) bool {
	return v.Class == other.Class && v.Text == other.Text && slices.EqualFunc(v.Items, other.Items, Value.Equal)
}

// Get looks a key up in a map.
func (v Value) Get(key Value) (Value, bool) {
	for pair := range slices.Chunk(v.Items, 2) {
		if pair[0].Equal(key) {
			return pair[1], true
		}
	}
	return Value{}, false
}

// String spells the value in Elixir.
func (v Value) String() string {
	var items []string
	for _, item := range v.Items {
		items = append(items, item.String())
	}
	switch v.Class {
	case Atom:
		if v.Text == "nil" || v.Text == "true" || v.Text == "false" {
			return v.Text
		}
		if alias, ok := strings.CutPrefix(v.Text, "Elixir."); ok {
			return alias
		}
		return ":" + v.Text
	case Binary:
		return strconv.Quote(v.Text)
	case Tuple:
		return "{" + strings.Join(items, ", ") + "}"
	case Empty:
		return "[]"
	case Cons:
		return "[" + items[0] + " | " + items[1] + "]"
	case Map:
		var pairs []string
		for pair := range slices.Chunk(items, 2) {
			if v.Text == "" || pair[0] != StructKey.String() {
				pairs = append(pairs, pair[0]+" => "+pair[1])
			}
		}
		return "%" + v.Text + "{" + strings.Join(pairs, ", ") + "}"
	case Function:
		return "#Function/" + v.Text
	default:
		return v.Text
	}
}

func (c Class) compound() bool { return c == Tuple || c == Cons || c == Map }

// Tokens appends the value in prefix form: a class, then a text or a count.
func (v Value) Tokens(tokens []string) []string {
	if !v.Class.compound() {
		return append(tokens, string(v.Class)+v.Text)
	}
	tokens = append(tokens, string(v.Class)+strconv.Itoa(len(v.Items)))
	for _, item := range v.Items {
		tokens = item.Tokens(tokens)
	}
	return tokens
}

// FromTokens reads one value, and returns the tokens after it.
func FromTokens(tokens []string) (Value, []string, error) {
	if len(tokens) == 0 || tokens[0] == "" {
		return Value{}, nil, fmt.Errorf("a value is missing")
	}
	class, text, rest := Class(tokens[0][0]), tokens[0][1:], tokens[1:]
	if !class.compound() {
		return Value{Class: class, Text: text}, rest, nil
	}
	count, err := strconv.Atoi(text)
	value := Value{Class: class, Items: make([]Value, count)}
	for i := 0; i < count && err == nil; i++ {
		value.Items[i], rest, err = FromTokens(rest)
	}
	return value, rest, err
}
