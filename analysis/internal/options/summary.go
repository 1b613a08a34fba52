package options

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// parameter is one of a function's.
type parameter struct {
	function *declare.Function
	index    int
}

// summary is what a function does with a keyword list.
type summary struct {
	keys []types.Field
	// open says that it may read other keys too, and refuses that it raises for any other.
	open, refuses bool
}

// maxHandovers is how many functions a list is followed through.
const maxHandovers = 4

type reader struct {
	view    *resolve.View
	consult func(*declare.Function)
	known   map[parameter]*summary
}

// parameterOf returns the one that an argument of a call fills, if all of its function is in sight.
func (r *reader) parameterOf(s *declare.Statement, call syntax.Node, argument int) (parameter, bool) {
	count := call.Arguments().Len()
	var target resolve.Target
	if call.Kind() == syntax.Call {
		target = r.view.Local(s.Scope, call.Name(), count)
	} else if module := r.view.Expand(s.Scope, call.At(0)); module != 0 {
		target = r.view.Remote(s.Scope, module, call.Name(), count)
	}
	fn := target.Function
	if fn == nil || fn.Kind != declare.Def || target.Library || fn.Module.File.Dependency {
		return parameter{}, false
	}
	r.consult(fn)
	indices := fn.Parameters(count)
	if indices == nil || len(fn.Clauses) == 0 || r.view.Clauses(fn) == resolve.SomeUnseen {
		return parameter{}, false
	}
	return parameter{fn, indices[argument]}, true
}

func (r *reader) summaryOf(at parameter, depth int) *summary {
	if depth > maxHandovers {
		return &summary{open: true}
	}
	if known := r.known[at]; known != nil && depth == 0 {
		return known
	}
	all := &summary{refuses: true}
	for _, clause := range at.function.Clauses {
		one := r.inClause(at, clause, depth)
		all.keys, all.open, all.refuses = append(all.keys, one.keys...), all.open || one.open, all.refuses && one.refuses
		if all.open {
			break
		}
	}
	if depth == 0 {
		r.known[at] = all
	}
	return all
}

// search looks for the uses of a parameter in one clause.
type search struct {
	*reader
	summary
	at        parameter
	statement *declare.Statement
	variable  names.Name
	depth     int
}

func (r *reader) inClause(at parameter, clause *declare.Clause, depth int) summary {
	pattern := clause.Params.At(at.index)
	if pattern.IsOp(syntax.OpDefault) {
		pattern = pattern.At(0)
	}
	if pattern.Kind() != syntax.Var || clause.Statement.Tree.Broken {
		return summary{open: true}
	}
	s := &search{reader: r, at: at, statement: clause.Statement, variable: pattern.Name(), depth: depth}
	for _, statement := range syntax.Statements(clause.Body.Entry(nameDo)) {
		if statement.Mentions(s.variable) {
			if s.validates(statement) {
				return s.summary
			}
			break
		}
	}
	s.visit(clause.Body)
	return s.summary
}

var (
	moduleKeyword = names.Module("Keyword")
	nameValidate  = names.Of("validate!")
	getters       = names.Words("get get_lazy get_values fetch fetch! has_key?")
	// These may reach a variable without spelling it.
	unhygienic = names.Words("binding quote super")
)

func (s *search) isVariable(n syntax.Node) bool {
	return n.Kind() == syntax.Var && n.Name() == s.variable
}

func (s *search) callsKeyword(n syntax.Node) bool {
	return n.Kind() == syntax.RemoteCall && s.isVariable(n.Arguments().At(0)) && s.view.Expand(s.statement.Scope, n.At(0)) == moduleKeyword
}

func (s *search) add(in *declare.Statement, key syntax.Node) {
	s.keys = append(s.keys, types.Field{Key: types.AtomKey(key.Name()), Type: types.Term, Origins: types.OriginsOf(in.Origin(key))})
}

// validates reads `options = Keyword.validate!(options, [:a, b: 1])`, and reports whether the statement is that.
func (s *search) validates(statement syntax.Node) bool {
	if statement.IsOp(syntax.OpMatch) {
		statement = statement.At(1)
	}
	if statement.Name() != nameValidate || !s.callsKeyword(statement) {
		return false
	}
	keys, complete := resolve.Keys(declare.Reference{Statement: s.statement, Node: statement.Arguments().At(1)})
	s.summary = summary{keys: keys, open: !complete, refuses: true}
	return true
}

func (s *search) visit(n syntax.Node) {
	args := n.Arguments()
	switch kind := n.Kind(); {
	case s.open:
	case s.isVariable(n), kind == syntax.Call && unhygienic[n.Name()], kind == syntax.Sigil && library.IsUnreadSigil(n.Name()):
		s.open = true
	case kind == syntax.Index && s.isVariable(n.At(0)) && n.At(1).Kind() == syntax.Atom:
		s.add(s.statement, n.At(1))
	case getters[n.Name()] && s.callsKeyword(n) && args.At(1).Kind() == syntax.Atom:
		s.add(s.statement, args.At(1))
		s.visit(args.At(2))
	case kind == syntax.Call, kind == syntax.RemoteCall:
		if kind == syntax.RemoteCall {
			s.visit(n.At(0))
		}
		for i := range args.Len() {
			if s.isVariable(args.At(i)) {
				s.handOver(n, i)
			} else {
				s.visit(args.At(i))
			}
		}
	default:
		for child := range n.Children().Values() {
			s.visit(child)
		}
	}
}

func (s *search) handOver(call syntax.Node, argument int) {
	switch next, ok := s.parameterOf(s.statement, call, argument); {
	case !ok:
		s.open = true
	case next != s.at:
		other := s.summaryOf(next, s.depth+1)
		s.keys, s.open = append(s.keys, other.keys...), s.open || other.open
	}
}
