package syntax

import (
	"encoding/binary"
	"unsafe"

	"mapls/analysis/internal/names"
)

// Pack shrinks the file's trees to about a third. Each unpacks itself when it is
// next read, and its Nodes stay valid. Nothing may read them while Pack runs.
func (f *File) Pack() { packItems(f.Items, nil) }

func packItems(items []Item, buffer []byte) []byte {
	for i := range items {
		tree := items[i].Tree
		if tree.packed == "" {
			buffer = appendNodes(buffer[:0], tree.nodes())
			tree.packed = string(buffer)
		}
		tree.first.Store(nil)
		buffer = packItems(items[i].Body, buffer)
	}
	return buffer
}

func newTree(nodes []node) *Tree {
	tree := &Tree{count: uint32(len(nodes))}
	tree.first.Store(&nodes[0])
	return tree
}

// nodes returns the nodes, unpacked. The root is last, and a node's children are adjacent.
func (t *Tree) nodes() []node {
	first := t.first.Load()
	if first == nil {
		first = t.unpack()
	}
	return unsafe.Slice(first, t.count)
}

// What follows a packed node's kind, flags and span.
const (
	hasName = 1 << iota
	hasChildren
	hasOp
	hasNth
)

func appendNodes(out []byte, nodes []node) []byte {
	for i := range nodes {
		n, header := &nodes[i], len(out)
		out = append(out, 0, byte(n.kind), byte(n.flags))
		out = binary.AppendUvarint(binary.AppendUvarint(out, uint64(n.start)), uint64(n.end-n.start))
		if n.name != 0 {
			out = binary.LittleEndian.AppendUint64(out, uint64(n.name))
			out[header] |= hasName
		}
		if n.count != 0 {
			out = binary.AppendUvarint(binary.AppendUvarint(out, uint64(uint32(i)-n.first)), uint64(n.count))
			out[header] |= hasChildren
		}
		if n.op != 0 {
			out = binary.AppendUvarint(out, uint64(n.op))
			out[header] |= hasOp
		}
		if n.nth != 0 {
			out = binary.AppendUvarint(out, uint64(n.nth))
			out[header] |= hasNth
		}
	}
	return out
}

// unpack may run on several goroutines at once, which all get equal nodes.
func (t *Tree) unpack() *node {
	in := unsafe.Slice(unsafe.StringData(t.packed), len(t.packed))
	number := func() uint32 {
		value, size := binary.Uvarint(in)
		in = in[size:]
		return uint32(value)
	}
	nodes := make([]node, t.count)
	for i := range nodes {
		n, header := &nodes[i], in[0]
		n.kind, n.flags, in = Kind(in[1]), Flags(in[2]), in[3:]
		n.start = number()
		n.end = n.start + number()
		if header&hasName != 0 {
			n.name, in = names.Name(binary.LittleEndian.Uint64(in)), in[8:]
		}
		if header&hasChildren != 0 {
			n.first = uint32(i) - number()
			n.count = number()
		}
		if header&hasOp != 0 {
			n.op = Op(number())
		}
		if header&hasNth != 0 {
			n.nth = number()
		}
	}
	t.first.Store(&nodes[0])
	return &nodes[0]
}
