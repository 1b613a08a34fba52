package keys

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// graph holds every spelling of one key's text, and an edge wherever the
// checker saw two of them stand for one key.
type graph struct {
	q   *query.Query
	key types.Key

	vertices  []*vertex
	byName    map[report.Location]*vertex
	byOrigin  map[types.Origin]*vertex
	joined    map[[2]*vertex]bool
	traced    map[*declare.Function]bool
	functions []*declare.Function // those traced, in order
	templates []report.Location
}

// owner is what fixes a key's identity: a struct, or a declaration that is not
// the project's to edit. Keys of different owners are never the same key.
type owner struct {
	module  names.Name
	foreign types.Origin
}

type vertex struct {
	Spelling
	edges  []*vertex
	owners []owner
	uses   []infer.KeyUse
	// defines marks where a struct defines the field.
	defines bool
	// unknown says that the map here may be one that the checker knows nothing of.
	unknown bool
	// open says that the map here has a type that a struct may fit.
	open bool
}

// newGraph searches the whole project, or, quickly, the one file only.
func newGraph(q *query.Query, key types.Key, only *declare.File) *graph {
	g := &graph{
		q: q, key: key,
		byName: map[report.Location]*vertex{}, byOrigin: map[types.Origin]*vertex{},
		joined: map[[2]*vertex]bool{}, traced: map[*declare.Function]bool{},
	}
	files := []*declare.File{only}
	if only == nil {
		files = q.Files()
		q.Thorough()
	}
	for _, file := range files {
		g.scan(file)
	}
	for _, v := range slices.Clone(g.vertices) {
		if q.Err() != nil {
			return g
		}
		g.explain(v)
	}
	return g
}

// scan finds the spellings in a file, without checking anything.
func (g *graph) scan(file *declare.File) {
	name, text := g.key.Name(), g.key.Name().String()
	if query.IsIdentifier(text) && isASCII(text) && !strings.Contains(file.Syntax.Text, text) {
		return
	}
	for _, place := range query.Find(file, func(n syntax.Node) bool { return n.Name() == name || n.Kind() == syntax.Sigil }) {
		if key, ok := place.Key(); ok && key == g.key && !isNoKey(place) {
			g.add(Spelling{place, key, place.NameLocation()})
		}
		if place.Node.Kind() != syntax.Sigil || !strings.Contains(place.Text(), text) {
			continue
		}
		for _, word := range words(place) {
			if word.Key == g.key {
				g.add(word)
			}
		}
		if library.IsUnreadSigil(place.Node.Name()) {
			g.templates = append(g.templates, inTemplate(file.Syntax.Text, place.Location(), g.key)...)
		}
	}
}

// isNoKey recognises the modifiers of a sigil, and the module in `:public_key.sign(data)`.
func isNoKey(atom query.Place) bool {
	parent := atom.Parent().Node
	return parent.Kind() == syntax.Sigil || parent.Kind() == syntax.RemoteCall && parent.At(0) == atom.Node
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(char rune) bool { return char > '~' })
}

func (g *graph) add(spelling Spelling) *vertex {
	if g.byName[spelling.Name] == nil {
		g.byName[spelling.Name] = &vertex{Spelling: spelling}
		g.vertices = append(g.vertices, g.byName[spelling.Name])
	}
	return g.byName[spelling.Name]
}

// at returns an origin's vertex, or nil if the origin does not spell the key, as
// that of a key domain does not.
func (g *graph) at(origin types.Origin) *vertex {
	if origin.Name != g.key.Name() {
		return nil
	}
	if v, known := g.byOrigin[origin]; known {
		return v
	}
	var v *vertex
	spelling, located := DefinitionOf(g.q, origin)
	if located && spelling.Key == g.key {
		v = g.add(spelling)
	}
	g.byOrigin[origin] = v
	if v == nil || len(v.owners) > 0 {
		return v
	}
	if g.own(v, structOwners(g.q, spelling)); len(v.owners) == 0 && !g.q.Editable(spelling.File()) {
		v.owners = []owner{{foreign: origin}}
	}
	return v
}

// explain records what the syntax and the checker say of one spelling.
func (g *graph) explain(v *vertex) {
	g.own(v, structOwners(g.q, v.Spelling))
	if v.InType() {
		g.join(v, selectedOrigins(g.q, v.Spelling))
		return
	}
	fn := v.Statement.Function
	g.trace(fn)
	for _, reader := range query.ReadersOf(v.Statement) {
		g.trace(reader)
	}
	v.uses = g.q.KeyUses(v.Place, v.Key)
	var structs []names.Name
	onlyStructs := len(v.owners) == 0
	for _, use := range v.uses {
		g.join(v, use.Origins.All())
		if len(v.owners) == 0 {
			g.judgeReceiver(v, use)
		}
		modules, only := g.q.Structs(use.Receiver)
		structs, onlyStructs = append(structs, modules...), onlyStructs && only
		for _, module := range modules {
			g.join(v, FieldOrigins(g.q, v.Place, module, g.key))
		}
	}
	if onlyStructs {
		g.own(v, slices.DeleteFunc(structs, func(module names.Name) bool { return g.lacks(v, module) }))
	}
}

// judgeReceiver notes how much the type of a spelling's map leaves unsaid.
func (g *graph) judgeReceiver(v *vertex, use infer.KeyUse) {
	v.unknown = v.unknown || use.Unknown
	if use.Receiver != nil {
		// x[:k] also reads a keyword list, and x.k also calls a module.
		g.q.Compute(func(c *kinds.Context) {
			others := c.Union(types.AnyCons, c.Difference(types.Atom, c.Union(types.Nil, types.Boolean)))
			v.unknown = v.unknown || c.Overlaps(use.Receiver.Static(), others)
		})
	}
	for _, record := range g.q.Records(use.Receiver) {
		if _, isStruct := record.Struct(); isStruct {
			continue
		}
		field, named := record.Field(g.key)
		tag, _ := record.Field(types.StructKey)
		// Where only a domain covers the key, any code may have put it there.
		v.unknown = v.unknown || !named && !field.Type.IsNone()
		v.open = v.open || record.Listed() || !tag.Type.IsNone()
	}
}

// lacks reports whether a struct certainly has no such field.
func (g *graph) lacks(v *vertex, module names.Name) bool {
	definition := g.q.View(v.File()).Struct(module)
	return definition != nil && !definition.Open && definition.Frame.Record() != nil && !query.Has(definition.Frame.Record(), g.key)
}

// own makes a spelling a field of some structs, and adds their definitions of it.
func (g *graph) own(v *vertex, modules []names.Name) {
	for _, module := range modules {
		if slices.Contains(v.owners, owner{module: module}) {
			continue
		}
		v.owners = append(v.owners, owner{module: module})
		for _, origin := range FieldOrigins(g.q, v.Place, module, g.key) {
			spelling, ok := DefinitionOf(g.q, origin)
			if !ok {
				continue
			}
			definition := g.add(spelling)
			definition.defines = true
			if !slices.Contains(definition.owners, owner{module: module}) {
				definition.owners = append(definition.owners, owner{module: module})
			}
		}
	}
}

func (g *graph) join(v *vertex, origins []types.Origin) {
	for _, origin := range origins {
		if other := g.at(origin); other != nil && other != v && !g.joined[[2]*vertex{v, other}] {
			g.joined[[2]*vertex{v, other}], g.joined[[2]*vertex{other, v}] = true, true
			v.edges, other.edges = append(v.edges, other), append(other.edges, v)
		}
	}
}

// trace adds the links of a function, once.
func (g *graph) trace(fn *declare.Function) {
	if fn == nil || g.traced[fn] {
		return
	}
	g.traced[fn], g.functions = true, append(g.functions, fn)
	for _, link := range g.q.Trace(fn).Links {
		for _, origin := range link.A.Named(g.key.Name()).All() {
			if v := g.at(origin); v != nil {
				g.join(v, link.B.Named(g.key.Name()).All())
			}
		}
	}
}

// reads reports whether a spelling uses a key that was put in the map elsewhere.
func (v *vertex) reads() bool {
	for _, use := range v.uses {
		if use.Receiver == nil || use.Write && slices.Contains(use.Origins.All(), v.Statement.Origin(v.Node)) {
			return false
		}
	}
	return len(v.uses) > 0
}

// ownedByAny reports whether one of the owners is among those of the vertex.
func (v *vertex) ownedByAny(owners []owner) bool {
	return slices.ContainsFunc(v.owners, func(o owner) bool { return slices.Contains(owners, o) })
}

// spread returns the seeds and all that they reach by steps that are allowed.
func spread(seeds []*vertex, allowed func(from, to *vertex) bool) []*vertex {
	reached, seen := slices.Clone(seeds), map[*vertex]bool{}
	for _, v := range seeds {
		seen[v] = true
	}
	for i := 0; i < len(reached); i++ {
		for _, next := range reached[i].edges {
			if !seen[next] && allowed(reached[i], next) {
				seen[next], reached = true, append(reached, next)
			}
		}
	}
	return reached
}

func ownersOf(vertices []*vertex) (owners []owner) {
	for _, v := range vertices {
		for _, o := range v.owners {
			if !slices.Contains(owners, o) {
				owners = append(owners, o)
			}
		}
	}
	return owners
}
