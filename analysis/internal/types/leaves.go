package types

import "slices"

// bits has a bit for each kind of value that has no parts.
type bits uint16

const (
	atomBit bits = 1 << iota
	stringBit
	floatBit
	oddBitsBit // the bitstrings that are not binaries
	pidBit
	portBit
	referenceBit
	emptyListBit

	// The marks change only how a type prints.
	nilMark   // show nil beside atom
	rangeMark // the integers were declared as a range

	valueBits = nilMark - 1
)

// leaves is the part of a type that holds no other type.
type leaves struct {
	bits     bits
	keys     []Key
	integers []interval
	basis    *Basis
}

func (t *Type) leaves() leaves {
	if !t.hasLeaves() {
		return leaves{bits: t.bits}
	}
	return leaves{t.bits, t.keys(), t.integers(), t.basis}
}

// bit returns the bit of an atom's or a string's kind.
func (k Key) bit() bits {
	if k.IsAtom() {
		return atomBit
	}
	return stringBit
}

func (l leaves) isEverything() bool {
	return l.bits&valueBits == valueBits && len(l.keys) == 0 && isAllIntegers(l.integers)
}

func (l leaves) isNone() bool { return l.bits&valueBits == 0 && len(l.keys)+len(l.integers) == 0 }

func (l leaves) sameValues(other leaves) bool {
	return l.bits&valueBits == other.bits&valueBits && slices.Equal(l.keys, other.keys) && slices.Equal(l.integers, other.integers)
}

func (l leaves) equal(other leaves) bool {
	return l.bits == other.bits && l.basis == other.basis && l.sameValues(other)
}

// hasKey reports whether the static part has an atom or a string.
func (t *Type) hasKey(key Key) bool {
	_, listed := slices.BinarySearch(t.keys(), key)
	return listed != (t.bits&key.bit() != 0)
}

// connective is an operation on sets, as a function of membership.
type connective uint8

const (
	or connective = iota
	and
	andNot
)

func (c connective) holds(inX, inY bool) bool {
	switch c {
	case or:
		return inX || inY
	case and:
		return inX && inY
	}
	return inX && !inY
}

func (c connective) leaves(x, y leaves) leaves {
	result := leaves{integers: c.integers(x.integers, y.integers)}
	switch c {
	case or:
		result.bits = x.bits | y.bits
	case and:
		result.bits = x.bits&y.bits&valueBits | (x.bits|y.bits)&rangeMark
	case andNot:
		result.bits = x.bits &^ (y.bits & valueBits) &^ nilMark
	}
	if len(result.integers) == 0 || isAllIntegers(result.integers) {
		result.bits &^= rangeMark
	}
	result.keys = c.keys(x, y, result.bits)
	result.basis = c.basisOf(result, x, y)
	return result
}

// keys merges two lists of members or exceptions, for a result that has the
// given bits. It allocates only if the result is neither list.
func (c connective) keys(x, y leaves, result bits) []Key {
	var buffer [16]Key
	keys := buffer[:0]
	for i, j := 0, 0; i < len(x.keys) || j < len(y.keys); {
		inX := j == len(y.keys) || i < len(x.keys) && x.keys[i] <= y.keys[j]
		inY := i == len(x.keys) || j < len(y.keys) && y.keys[j] <= x.keys[i]
		var key Key
		if inX {
			key, i = x.keys[i], i+1
		}
		if inY {
			key, j = y.keys[j], j+1
		}
		if bit := key.bit(); c.holds(inX != (x.bits&bit != 0), inY != (y.bits&bit != 0)) != (result&bit != 0) {
			keys = append(keys, key)
		}
	}
	return shared(keys, x.keys, y.keys)
}

// shared returns a lasting slice with the contents of a scratch one.
func shared[T comparable](scratch, x, y []T) []T {
	switch {
	case len(scratch) == 0:
		return nil
	case slices.Equal(scratch, x):
		return x
	case slices.Equal(scratch, y):
		return y
	}
	return append(make([]T, 0, len(scratch)), scratch...)
}

// leavesOverlap reports whether two types share a value that has no parts.
func leavesOverlap(x, y *Type) bool {
	if x.bits&y.bits&valueBits != 0 || integersOverlap(x.integers(), y.integers()) {
		return true
	}
	if len(x.keys()) > len(y.keys()) {
		x, y = y, x
	}
	return listsMemberOf(x, y) || x.bits&(atomBit|stringBit) != 0 && listsMemberOf(y, x)
}

func listsMemberOf(x, y *Type) bool {
	for _, key := range x.keys() {
		if x.bits&key.bit() == 0 && y.hasKey(key) {
			return true
		}
	}
	return false
}
