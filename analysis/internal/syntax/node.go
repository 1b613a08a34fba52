package syntax

import (
	"cmp"
	"iter"
	"sync/atomic"
	"unsafe"

	"mapls/analysis/internal/names"
)

// Kind says what a node is. Code, typespecs and annotations share the kinds.
// Each comment gives the node's name, if it has one, and its children.
type Kind uint8

// The kinds of node.
const (
	Missing Kind = iota // an absent optional child
	Unknown             // text that did not parse or has no other kind; children: what could be saved

	Var        // name: x, _, __MODULE__, a type name without parentheses, "..." in a typespec
	Atom       // name: the atom's text, unescaped; also nil, true, false, `k:`, and the name in a call or a field
	Alias      // name: the dotted text, "Foo.Bar" or "__MODULE__.Bar"
	MultiAlias // Foo.{A, B}; children: the base, then each Alias
	Integer    // name: the value in decimal; ?a and a minus sign before a literal are folded in
	Float      // no name
	String     // name: the unescaped text, or none if interpolated or over MaxLiteral; children: interpolations
	Charlist   // children: interpolations
	BuiltAtom  // :"a#{b}"; children: interpolations
	Sigil      // name: its letters; children: a String (named whatever its length if ~w or ~W), an Atom of modifiers, a template's code

	List      // children: elements; with HasTail the last is the tail; a keyword entry is a Tuple
	Tuple     // children: elements
	Bits      // <<...>>; children: segments
	Map       // children: Pair nodes, or any expression that stands in for one
	MapUpdate // %{m | ...}; children: m, then as Map
	Pair      // children: key, value
	Struct    // children: the name, then a Map or a MapUpdate

	Unary     // Op; children: operand
	Binary    // Op; children: left, right; in annotations, `or` and `and` take any number
	Attribute // name: without the @; children: none to read it, the value to set it

	Call       // name: the function's; children: an Atom of that name, then arguments
	RemoteCall // name: the function's; children: receiver, an Atom of that name, then arguments
	Apply      // f.(x), and unquote(f)(x); children: the function, then arguments
	Field      // x.k without parentheses, where x is no literal module; children: x, an Atom
	Index      // x[k]; children: x, k

	Block       // children: statements
	Fn          // children: Clause nodes
	Clauses     // the `->` clauses of a do-block, or a function type; children: Clause nodes
	Clause      // children: a List of patterns, a guard or Missing, a body
	Capture     // &(...); children: the body
	CaptureArg  // &1; Nth is the number
	FunctionRef // &M.f/2; name: the function's; children: receiver or Missing, an Atom, an Integer

	TypeDeclaration // type t(a) = T; name: t; children: an Atom, a List of Var, T
	Signature       // def f :: T, or `# :: T` without a name; children: an Atom or Missing, T
	ForAll          // T when a, r <: U; children: T, then for each variable a Pair of Var and bound or Missing
	Question        // A <: B or A == B; Op is OpSubtype or OpEqual; children: A, B
)

// Flags say how a node was written.
type Flags uint8

// The flags of a node.
const (
	// Keyword marks the Atom in `k: v`, its Tuple or Pair, and a List of such
	// entries written without brackets. A call's do-blocks are entries of its
	// last argument, as in Elixir, joined to the bare keywords before them.
	Keyword Flags = 1 << iota
	// HasTail marks a List that ends in `| tail`.
	HasTail
	// Open marks a Map or a Tuple of an annotation that has `...`.
	Open
	// Piped marks a call whose first argument came through `|>`. Pipes have no
	// node of their own, and the call's span covers the left side too.
	Piped
	// Parens marks a call written with parentheses.
	Parens
	// Member marks the Atom that names a function in a call or a declaration,
	// and the Atom of a do-block's entry. Such an Atom is never a map key.
	Member
	// Commented marks a declaration written in `# ::` comments.
	Commented
	// Generated marks a node of a template that is not written as Elixir. It has
	// no text, or that of some markup: an attribute's name, without a colon.
	Generated
)

// Op is the operator of a Unary or a Binary node.
type Op uint16

// The operators.
const (
	OpOther        Op = iota // the node's name is the operator's text
	OpMatch                  // =
	OpPin                    // ^
	OpWhen                   // when
	OpGenerator              // <-
	OpDefault                // \\
	OpType                   // ::
	OpBar                    // |, outside list tails and map updates
	OpAnd                    // and
	OpOr                     // or
	OpNot                    // not; `a not in b` is OpNot around OpIn
	OpAndAlso                // &&
	OpOrElse                 // ||
	OpBang                   // !
	OpEqual                  // ==
	OpNotEqual               // !=
	OpIdentical              // ===
	OpNotIdentical           // !==
	OpLess                   // <
	OpLessEqual              // <=
	OpGreater                // >
	OpGreaterEqual           // >=
	OpRegexMatch             // =~
	OpIn                     // in
	OpPlus                   // +
	OpMinus                  // -
	OpTimes                  // *
	OpDivide                 // /
	OpPower                  // **
	OpAppend                 // ++
	OpSubtract               // --
	OpConcat                 // <>
	OpRange                  // ..
	OpStep                   // //
	OpRetract                // ~ in annotations
	OpSubtype                // <: in questions
)

// MaxLiteral is the length in bytes of the longest String that has a name.
const MaxLiteral = 200

// Tree holds the nodes of one statement. Offsets count from the statement's
// start, so an edit elsewhere in the file leaves the tree as it is. The
// nodes hold no pointers for the garbage collector to follow, and never change.
type Tree struct {
	first  atomic.Pointer[node] // nil while the nodes are only in packed
	packed string
	// Hash identifies the statement's text.
	Hash  uint64
	count uint32
	// Skimmed says that this is a function's head with a stand-in for its body. File.Whole has the rest.
	Skimmed bool
	// Broken says that a syntax error was repaired inside the statement, so
	// that bindings and results may be missing from it.
	Broken bool
}

type node struct {
	name         names.Name
	start, end   uint32
	first, count uint32
	kind         Kind
	flags        Flags
	op           Op
	nth          uint32
}

// Root returns the statement.
func (t *Tree) Root() Node { return Node{t, t.count - 1} }

// All visits every node of the tree, in no useful order.
func (t *Tree) All() iter.Seq[Node] {
	return Nodes{t, 0, t.count}.Values()
}

// Node is a handle on one node. The zero Node is Missing and has no children.
type Node struct {
	tree  *Tree
	index uint32
}

var missingNode node

func (n Node) data() *node {
	if n.tree == nil {
		return &missingNode
	}
	first := n.tree.first.Load()
	if first == nil {
		first = n.tree.unpack()
	}
	return &unsafe.Slice(first, n.tree.count)[n.index]
}

// Tree returns the statement that holds the node.
func (n Node) Tree() *Tree { return n.tree }

// Kind returns what the node is.
func (n Node) Kind() Kind { return n.data().kind }

// Name returns the node's name, or zero.
func (n Node) Name() names.Name { return n.data().name }

// Op returns the node's operator.
func (n Node) Op() Op { return n.data().op }

// Operator returns the name under which a Unary's or a Binary's operator is defined.
func (n Node) Operator() names.Name { return cmp.Or(n.Name(), operatorNames[n.Op()]) }

// Has reports whether the node has the flag.
func (n Node) Has(flag Flags) bool { return n.data().flags&flag != 0 }

// Nth numbers, from 0 and in source order, the Atom, String and Integer nodes
// of one tree that share a name; Member atoms are counted apart from the rest.
// With the name it identifies a key in a way that few edits disturb.
func (n Node) Nth() int { return int(n.data().nth) }

// Start returns the offset of the node's first byte within its statement. A
// literal's span has its colon and quotes, but no space after `k:`.
func (n Node) Start() int { return int(n.data().start) }

// End returns the offset just past the node within its statement.
func (n Node) End() int { return int(n.data().end) }

// Children returns the node's children.
func (n Node) Children() Nodes {
	data := n.data()
	return Nodes{n.tree, data.first, data.count}
}

// Len returns the number of children.
func (n Node) Len() int { return int(n.data().count) }

// At returns a child, or a Missing node if there is none at i.
func (n Node) At(i int) Node { return n.Children().At(i) }

// Arguments returns the arguments of a Call, a RemoteCall or an Apply.
func (n Node) Arguments() Nodes {
	if n.Kind() == RemoteCall {
		return n.Children().From(2)
	}
	return n.Children().From(1)
}

// PipeStart returns what a pipeline starts with. Any other node is its own start.
func (n Node) PipeStart() Node {
	for n.Has(Piped) {
		n = n.Arguments().At(0)
	}
	return n
}

// Contains reports whether the node, or one at any depth below it, passes a test.
func (n Node) Contains(test func(Node) bool) bool {
	for child := range n.Children().Values() {
		if child.Contains(test) {
			return true
		}
	}
	return test(n)
}

// Mentions reports whether the node is a variable of that name, or holds one.
func (n Node) Mentions(variable names.Name) bool {
	return n.Contains(func(n Node) bool { return n.Kind() == Var && n.Name() == variable })
}

// IsOp reports whether the node is a Binary with that operator.
func (n Node) IsOp(op Op) bool { return n.Kind() == Binary && n.Op() == op }

// Entry returns the value for a key of a keyword List, or a Missing node.
func (n Node) Entry(key names.Name) Node {
	if n.Kind() == List {
		for entry := range n.Children().Values() {
			if entry.Kind() == Tuple && entry.Len() == 2 && entry.At(0).Kind() == Atom && entry.At(0).Name() == key {
				return entry.At(1)
			}
		}
	}
	return Node{}
}

// Nodes is a run of sibling nodes.
type Nodes struct {
	tree         *Tree
	first, count uint32
}

// Len returns the number of nodes.
func (s Nodes) Len() int { return int(s.count) }

// At returns a node, or a Missing node if there is none at i.
func (s Nodes) At(i int) Node {
	if uint(i) >= uint(s.count) {
		return Node{}
	}
	return Node{s.tree, s.first + uint32(i)}
}

// Last returns the last node, or a Missing node.
func (s Nodes) Last() Node { return s.At(s.Len() - 1) }

// From drops the first i nodes.
func (s Nodes) From(i int) Nodes {
	skip := min(uint32(i), s.count)
	return Nodes{s.tree, s.first + skip, s.count - skip}
}

// Until keeps the first i nodes.
func (s Nodes) Until(i int) Nodes {
	return Nodes{s.tree, s.first, min(uint32(max(i, 0)), s.count)}
}

// Values visits the nodes in order.
func (s Nodes) Values() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for i := range s.count {
			if !yield(Node{s.tree, s.first + i}) {
				return
			}
		}
	}
}
