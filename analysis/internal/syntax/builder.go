package syntax

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"mapls/analysis/internal/names"
)

// builder assembles one Tree at a time, bottom up. A node waits on the stack
// until its parent is made, which moves all the siblings to nodes together.
type builder struct {
	stack, nodes []node
	known        nameTable
	serial       uint32 // counts trees, to tell stale counts in known
}

func (b *builder) mark() int { return len(b.stack) }

func (b *builder) top() *node { return &b.stack[len(b.stack)-1] }

func (b *builder) push(n node) { b.stack = append(b.stack, n) }

// reduce makes the nodes pushed since mark the children of parent.
func (b *builder) reduce(mark int, parent node) {
	if children := b.stack[mark:]; len(children) > 0 {
		parent.first, parent.count = uint32(len(b.nodes)), uint32(len(children))
		b.nodes = append(b.nodes, children...)
	}
	b.stack = append(b.stack[:mark], parent)
}

// name is names.Of without its lock.
func (b *builder) name(text string) names.Name { return b.known.entry(text).name }

// pushLiteral pushes a named Atom, String or Integer and numbers it, so
// literals must be pushed in source order.
func (b *builder) pushLiteral(n node, text string) {
	entry := b.known.entry(text)
	if entry.serial != b.serial {
		entry.serial, entry.counts = b.serial, [2]uint32{}
	}
	count := &entry.counts[0]
	if n.flags&Member != 0 {
		count = &entry.counts[1]
	}
	n.name, n.nth = entry.name, *count
	*count++
	b.push(n)
}

// finish returns the tree whose root is the only node on the stack. Its offsets
// are still those of the text that was lowered.
func (b *builder) finish() *Tree {
	nodes := make([]node, len(b.nodes)+1)
	nodes[copy(nodes, b.nodes)] = b.stack[0]
	b.discard()
	return newTree(nodes)
}

func (b *builder) discard() {
	b.stack, b.nodes = b.stack[:0], b.nodes[:0]
	b.serial++
}

// graft pushes a copy of a finished tree that starts at offset.
func (b *builder) graft(tree *Tree, offset uint32) { b.graftNode(tree.Root(), offset) }

func (b *builder) graftNode(from Node, offset uint32) {
	n := *from.data()
	n.start, n.end = n.start+offset, n.end+offset
	if n.name != 0 && (n.kind == Atom || n.kind == String || n.kind == Integer) {
		b.pushLiteral(n, n.name.String())
		return
	}
	mark := b.mark()
	for child := range from.Children().Values() {
		b.graftNode(child, offset)
	}
	b.reduce(mark, n)
}

// nameTable is an open-addressed set of the names that a builder has met.
type nameTable struct {
	slots []nameEntry
	used  int
}

type nameEntry struct {
	name   names.Name
	serial uint32
	counts [2]uint32 // of plain literals, and of Member atoms
}

func (t *nameTable) entry(text string) *nameEntry {
	if 2*t.used >= len(t.slots) {
		t.grow()
	}
	entry := t.slot(names.Hash(text))
	if entry.name == 0 {
		entry.name = names.Of(text)
		t.used++
	}
	return entry
}

func (t *nameTable) slot(name names.Name) *nameEntry {
	for i := uint64(name >> 2); ; i++ {
		if entry := &t.slots[i&uint64(len(t.slots)-1)]; entry.name == name || entry.name == 0 {
			return entry
		}
	}
}

func (t *nameTable) grow() {
	old := t.slots
	t.slots = make([]nameEntry, max(1024, 2*len(old)))
	for entry := range slices.Values(old) {
		if entry.name != 0 {
			*t.slot(entry.name) = entry
		}
	}
}

// hashText hashes eight bytes at a step, alike in every run.
func hashText(text string) uint64 {
	rest := unsafe.Slice(unsafe.StringData(text), len(text))
	hash := uint64(len(text))
	for ; len(rest) >= 8; rest = rest[8:] {
		hash = names.Mix(hash, binary.LittleEndian.Uint64(rest))
	}
	var tail [8]byte
	copy(tail[:], rest)
	return names.Mix(hash, binary.LittleEndian.Uint64(tail[:]))
}
