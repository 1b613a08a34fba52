package types

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"mapls/analysis/internal/names"
)

// Key is an atom, a string or an integer: a value that a field can name.
type Key uint64

const (
	atomTag Key = iota
	stringTag
	integerTag
	tupleTag
	tagMask = 3
)

// StructKey is :__struct__.
var StructKey = AtomKey(names.Of("__struct__"))

var (
	nilKey   = AtomKey(names.Of("nil"))
	trueKey  = AtomKey(names.Of("true"))
	falseKey = AtomKey(names.Of("false"))
	// The tuples of size zero are one value, so they are a key and not a domain.
	emptyTupleKey = Key(names.Of("{}")) | tupleTag
)

// AtomKey returns the atom with that text.
func AtomKey(name names.Name) Key { return Key(name) + atomTag }

// StringKey returns the string with that text.
func StringKey(name names.Name) Key { return Key(name) | stringTag }

// IntegerKey returns the integer with those decimal digits.
func IntegerKey(name names.Name) Key { return Key(name) | integerTag }

func keyOfInteger(n int64) Key { return IntegerKey(names.Of(strconv.FormatInt(n, 10))) }

// Name returns the key's text.
func (k Key) Name() names.Name { return names.Name(k &^ tagMask) }

// IsAtom reports whether the key is an atom.
func (k Key) IsAtom() bool { return k&tagMask == atomTag }

// IsString reports whether the key is a string.
func (k Key) IsString() bool { return k&tagMask == stringTag }

// Type returns the type whose one value is the key.
func (k Key) Type() *Type { return Literal(k, nil) }

// Literal returns the type of a key that is spelt at the origins. An integer
// beyond 64 bits has the type Integer.
func Literal(key Key, origins *Origins) *Type {
	switch {
	case key == emptyTupleKey:
		return TupleOf()
	case origins != nil:
	case key == nilKey:
		return Nil
	case key == trueKey:
		return True
	case key == falseKey:
		return False
	case key.IsAtom():
		return plainAtom(key)
	}
	return spell(key, origins)
}

// recentAtoms spares most of the copies of :ok and its like. Types are compared
// by hash, so which copy is given out changes nothing.
var recentAtoms [4096]atomic.Pointer[Type]

func plainAtom(key Key) *Type {
	slot := &recentAtoms[key>>2%Key(len(recentAtoms))]
	t := slot.Load()
	if t == nil || t.keys()[0] != key {
		t = spell(key, nil)
		slot.Store(t)
	}
	return t
}

func spell(key Key, origins *Origins) *Type {
	if key&tagMask == integerTag {
		n, err := strconv.ParseInt(key.Name().String(), 10, 64)
		if err != nil || n == math.MinInt64 || n == math.MaxInt64 {
			return Integer
		}
		both := &struct {
			Type
			interval [1]interval
		}{interval: [1]interval{{n, n}}}
		both.components, both.origins = componentsOf(nil, both.interval[:], nil, nil), origins
		return both.summarise()
	}
	both := &struct {
		Type
		key [1]Key
	}{key: [1]Key{key}}
	both.components, both.origins = componentsOf(both.key[:], nil, nil, nil), origins
	return both.summarise()
}

// isSingleton reports whether t is one atom, string or integer.
func (t *Type) isSingleton() bool {
	return t.size == 1 && t.bits&valueBits == 0 && t.static == nil &&
		(len(t.keys()) == 1 || len(t.integers()) == 1 && t.integers()[0].lo == t.integers()[0].hi)
}

// Singleton returns the one value of t, if it is a key.
func (t *Type) Singleton() (Key, bool) {
	switch {
	case !t.isSingleton():
		return 0, false
	case len(t.keys()) == 1:
		return t.keys()[0], true
	}
	return keyOfInteger(t.integers()[0].lo), true
}

// maxListedRange is the width of the widest range that counts as finite.
const maxListedRange = 256

// Keys returns the keys that t lists, and whether it has no other value.
func (t *Type) Keys() (keys []Key, finite bool) {
	finite = t.bits&valueBits == 0 && len(t.clauses()) == 0 && t.static == nil
	if t.bits&(atomBit|stringBit) == 0 {
		keys = t.keys()
	} else {
		for _, key := range t.keys() {
			if t.bits&key.bit() == 0 {
				keys = append(keys, key)
			}
		}
	}
	for _, i := range t.integers() {
		if !i.isListed() {
			finite = false
			continue
		}
		for n := i.lo; n <= i.hi; n++ {
			keys = append(keys, keyOfInteger(n))
		}
	}
	return keys, finite
}

var (
	plainWord  = regexp.MustCompile(`^[a-zA-Z_][a-zA-Z0-9_]*[?!]?$`)
	plainAlias = regexp.MustCompile(`^Elixir(\.[A-Z][a-zA-Z0-9_]*)+$`)
)

// String spells the key as source code does.
func (k Key) String() string {
	text := k.Name().String()
	switch {
	case k.IsString():
		return quote(text)
	case !k.IsAtom() || k == nilKey || k == trueKey || k == falseKey:
		return text
	case plainWord.MatchString(text):
		return ":" + text
	case plainAlias.MatchString(text):
		return k.Name().Alias()
	}
	return ":" + quote(text)
}

// label spells the key in front of a value.
func (k Key) label() string {
	if text := k.Name().String(); k.IsAtom() && plainWord.MatchString(text) {
		return text + ": "
	}
	return k.String() + " => "
}

func quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for i := 0; i < len(text); {
		r, width := utf8.DecodeRuneInString(text[i:])
		switch {
		case r == '"' || r == '\\' || strings.HasPrefix(text[i:], "#{"):
			b.WriteByte('\\')
			b.WriteRune(r)
		case r == '\n':
			b.WriteString(`\n`)
		case r == '\t':
			b.WriteString(`\t`)
		case r == utf8.RuneError && width == 1:
			fmt.Fprintf(&b, `\x%02X`, text[i])
		case !unicode.IsPrint(r):
			fmt.Fprintf(&b, `\u{%X}`, r)
		default:
			b.WriteRune(r)
		}
		i += width
	}
	b.WriteByte('"')
	return b.String()
}
