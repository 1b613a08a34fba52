package types

import "unsafe"

// components are the lists that a type is made of. Most of a large project's memory is types, and
// four slices would take twice the room, so each list is a pointer and a short length.
type components struct {
	firstKey      *Key
	firstInterval *interval
	firstClause   *clause
	firstLine     *Line

	keyCount, intervalCount, clauseCount, lineCount uint32
}

func componentsOf(keys []Key, integers []interval, clauses []clause, lines []Line) components {
	return components{
		first(keys), first(integers), first(clauses), first(lines),
		uint32(len(keys)), uint32(len(integers)), uint32(len(clauses)), uint32(len(lines)),
	}
}

func first[T any](list []T) *T {
	if len(list) == 0 {
		return nil
	}
	return &list[0]
}

// keys are atoms and strings, in order: the members, or the exceptions if the bit of their kind is set.
func (c *components) keys() []Key { return unsafe.Slice(c.firstKey, c.keyCount) }

func (c *components) integers() []interval { return unsafe.Slice(c.firstInterval, c.intervalCount) }

func (c *components) clauses() []clause { return unsafe.Slice(c.firstClause, c.clauseCount) }

func (c *components) lines() []Line { return unsafe.Slice(c.firstLine, c.lineCount) }
