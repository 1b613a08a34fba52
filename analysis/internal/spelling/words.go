// Package spelling finds the keys that are read though nothing in the project writes
// them, while something writes a near twin. It goes by the syntax alone, so it
// works where the map is unknown. Its index also says where else a key is put, built or stored.
package spelling

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Words is what one file says of keys. Each list is sorted, and has no repeats.
type Words struct {
	// written are the atoms that stand anywhere but in a read.
	written []names.Name
	// mentioned are the other words that may become keys: strings, the words of sigils and the names of functions.
	mentioned []names.Name
	// read are the keys that it reads, and pairs has each mixed with the name of its map.
	read, pairs []names.Name
	// put are the keys that it adds to a map which it was given.
	put     []names.Name
	assigns Assigns
	// stored and gone are the keys that it adds to a store and removes, each mixed with the store's name.
	stored, gone []names.Name
	// shapes are those of its map literals, outside tests.
	shapes []*shape
	// named are the atoms that are reads by a library's word, and not by their syntax.
	named map[types.Origin]bool
}

// Read is a place where an atom is looked for as a key.
type Read struct {
	resolve.Word
	// holder is the name of the variable or the field that holds the map, or 0. For a pattern it is that of its function.
	holder names.Name
	// optional says that it is an option, which may well be one that nobody passes yet.
	optional bool
}

func pairOf(holder, key names.Name) names.Name {
	return names.Name(names.Mix(uint64(holder), uint64(key)))
}

// Of lists the words of a file. fields are those of its structs, which macros may have
// generated, and named the atoms that it gives a library as keys.
func Of(file *declare.File, view *resolve.View, fields []names.Name, assigns Assigns, named map[types.Origin]bool) *Words {
	w := &Words{written: fields, assigns: assigns, named: named}
	w.noteStores(file, view)
	s := &scanner{
		named:   named,
		write:   func(name names.Name) { w.written = append(w.written, name) },
		put:     func(name names.Name) { w.put = append(w.put, name) },
		mention: func(name names.Name) { w.mentioned = append(w.mentioned, name) },
		build: func(literal syntax.Node) {
			if built, ok := shapeOf(literal); ok && !file.ForTests {
				w.shapes = append(w.shapes, built)
			}
		},
		read: func(r Read) {
			if w.read = append(w.read, r.Name()); r.holder != 0 {
				w.pairs = append(w.pairs, pairOf(r.holder, r.Name()))
			}
		},
	}
	s.file(file)
	for _, list := range []*[]names.Name{&w.written, &w.mentioned, &w.read, &w.pairs, &w.put, &w.assigns.Set, &w.assigns.Admitted, &w.stored, &w.gone} {
		slices.Sort(*list)
		*list = slices.Clone(slices.Compact(*list))
	}
	slices.SortFunc(w.shapes, compareShapes)
	w.shapes = slices.Clone(slices.CompactFunc(w.shapes, func(a, b *shape) bool { return a.hash == b.hash }))
	return w
}

// scanner sorts the atoms of a file by their places.
type scanner struct {
	write, mention, put func(names.Name)
	read                func(Read)
	build               func(literal syntax.Node)
	statement           *declare.Statement
	named               map[types.Origin]bool
	inOptions           bool
}

func (s *scanner) file(file *declare.File) {
	for _, module := range file.Modules {
		for _, fn := range module.Functions {
			s.mention(fn.Name) // `module.name` may be a call
		}
	}
	for _, s.statement = range file.Statements {
		s.code(s.statement.Tree.Root())
	}
}

var (
	definers   = names.Words("def defp defmacro defmacrop")
	containers = names.Words("Map Keyword Access")
	// getters take a map or a keyword list, and then a key that they do not add.
	getters     = names.Words("get get_lazy fetch fetch! has_key? pop pop! update! replace! delete")
	putters     = names.Words("put put_new put_new_lazy merge")
	nameMap     = names.Of("Map")
	nameKeyword = names.Of("Keyword")
	nameGetIn   = names.Of("get_in")
	nameMatches = names.Of("match?")
	nameCond    = names.Of("cond")
	// The path that these are given may end in a key that they add.
	setters = names.Words("put_in update_in get_and_update_in")
)

func (s *scanner) code(n syntax.Node) {
	args := n.Arguments()
	switch kind, name := n.Kind(), n.Name(); {
	case kind == syntax.Atom && !n.Has(syntax.Member):
		s.atom(n, name)
	case kind == syntax.String && name != 0:
		s.mention(name)
	case kind == syntax.Sigil:
		s.sigil(n)
	case kind == syntax.Field, kind == syntax.Index:
		s.code(n.At(0))
		s.key(n.At(0), n.At(1))
	case kind == syntax.Map && s.statement.Function != nil:
		s.build(n)
		s.each(n.Children())
	case kind == syntax.Struct && n.At(1).Kind() == syntax.Map:
		s.each(n.At(1).Children())
	case kind == syntax.MapUpdate:
		s.code(n.At(0))
		s.entries(n.At(0), n.Children().From(1), s.code)
	case n.IsOp(syntax.OpMatch), n.IsOp(syntax.OpGenerator), kind == syntax.Clause:
		s.pattern(n.At(0))
		s.each(n.Children().From(1))
	case kind == syntax.Call && (definers[name] || name == nameMatches):
		s.pattern(args.At(0))
		s.each(args.From(1))
	case kind == syntax.Call && name == nameCond:
		for clause := range args.Last().At(0).At(1).Children().Values() {
			s.each(clause.Children())
		}
	case kind == syntax.Call && setters[name] && args.At(0).Kind() == syntax.Index:
		s.each(args.At(0).Children())
		s.each(args.From(1))
	case kind == syntax.Call && name == nameGetIn && args.At(1).Kind() == syntax.List:
		holder := args.At(0)
		s.code(holder)
		for key := range args.At(1).Children().Values() {
			s.key(holder, key)
			holder = key
		}
	case kind == syntax.RemoteCall && putters[name] && n.At(0).Name() == nameMap:
		for _, key := range addedKeys(args.At(1)) {
			s.put(key)
		}
		s.each(args)
	case kind == syntax.RemoteCall && getters[name] && containers[n.At(0).Name()]:
		s.code(args.At(0))
		s.inOptions = n.At(0).Name() == nameKeyword
		s.key(args.At(0), args.At(1))
		s.inOptions = false
		s.each(args.From(2))
	default:
		s.each(n.Children())
	}
}

func (s *scanner) word(n syntax.Node, name names.Name) resolve.Word {
	return resolve.Word{Reference: declare.Reference{Statement: s.statement, Node: n}, Key: types.AtomKey(name)}
}

// atom takes one that stands as a value. It may become a key, unless a library looks it up.
func (s *scanner) atom(n syntax.Node, name names.Name) {
	if word := s.word(n, name); s.named != nil && s.named[word.Origin()] {
		s.read(Read{Word: word})
	} else {
		s.write(name)
	}
}

func (s *scanner) each(nodes syntax.Nodes) {
	for n := range nodes.Values() {
		s.code(n)
	}
}

func (s *scanner) key(holder, key syntax.Node) {
	if key.Kind() != syntax.Atom {
		s.code(key)
		return
	}
	r := Read{Word: s.word(key, key.Name()), optional: s.inOptions}
	switch holder.Kind() {
	case syntax.Var, syntax.Atom, syntax.Attribute:
		r.holder = holder.Name()
	case syntax.Field, syntax.Index:
		r.holder = holder.At(1).Name()
	case syntax.Missing:
		// The clauses of a function take the same maps.
		if fn := s.statement.Function; fn != nil {
			r.holder = fn.Name
		}
	default:
	}
	s.read(r)
}

func (s *scanner) entries(holder syntax.Node, pairs syntax.Nodes, value func(syntax.Node)) {
	for pair := range pairs.Values() {
		if pair.Kind() != syntax.Pair {
			s.code(pair)
			continue
		}
		s.key(holder, pair.At(0))
		value(pair.At(1))
	}
}

func (s *scanner) pattern(p syntax.Node) {
	switch {
	case p.Kind() == syntax.Map:
		s.entries(syntax.Node{}, p.Children(), s.pattern)
	case p.Kind() == syntax.Struct:
		// The compiler has seen to it that the struct has these keys.
		for pair := range p.At(1).Children().Values() {
			s.code(pair.At(0))
			s.pattern(pair.At(1))
		}
	case p.IsOp(syntax.OpWhen), p.IsOp(syntax.OpDefault):
		s.pattern(p.At(0))
		s.code(p.At(1))
	case p.Len() == 0, p.Kind() == syntax.Sigil:
		s.code(p)
	default:
		for child := range p.Children().Values() {
			s.pattern(child)
		}
	}
}

var (
	wordSigils = names.Words("w W")
	nameAtoms  = names.Of("a")
)

func (s *scanner) sigil(n syntax.Node) {
	if n.IsTemplate() {
		s.code(n.At(2))
		return
	}
	s.each(n.At(0).Children())
	if wordSigils[n.Name()] && n.At(1).Name() == nameAtoms {
		for word := range strings.FieldsSeq(n.At(0).Name().String()) {
			s.atom(n, names.Of(word))
		}
		return
	}
	text := s.statement.File.Syntax.Text
	for word := range names.Identifiers(text[min(s.statement.Start+n.Start(), len(text)):min(s.statement.Start+n.End(), len(text))]) {
		s.mention(word)
	}
}

// addedKeys returns an atom, or the keys of a map.
func addedKeys(n syntax.Node) (keys []names.Name) {
	if n.Kind() == syntax.Atom {
		return []names.Name{n.Name()}
	}
	for i := 0; n.Kind() == syntax.Map && i < n.Len(); i++ {
		keys = append(keys, n.At(i).At(0).Name())
	}
	return keys
}
