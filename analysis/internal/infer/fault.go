package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Fault states what is wrong at a place within a statement. It never changes, and
// has neither words nor a severity: package diagnose gives those.
type Fault struct {
	kinds.Problem
	Circumstances Circumstances
	Statement     uint64
	Start, End    int
	// Subject is the name that is unbound, or the cause of a failure or of a bad annotation.
	Subject string
	// Arity is that of an unbound function, or -1 for a variable. In a match that
	// is not exhaustive it counts the subjects, and Have is what the clauses leave.
	Arity int
	// Trust says what strict code takes unchecked, in a fault with the code Dynamic.
	Trust Trust
	// Near has the functions, as name/arity, that an unbound one may have been meant as.
	Near []string
}

// Reads returns where the key at fault is spelt: here, or in a callee.
func (f *Fault) Reads() *types.Origins {
	if f.Key == nil || !slices.Contains(failedReads, f.Code) {
		return nil
	}
	return f.Key.Origins()
}

var failedReads = []report.Code{report.KeyMissing, report.KeyMaybeMissing, report.KeyUnmatched, report.KeyUnwritten, report.AlwaysNil, report.NoAccess}

// Circumstances are the facts about the code around a fault.
type Circumstances uint32

// The circumstances.
const (
	// InStrictCode is set in an .exm file, and under a signature.
	InStrictCode Circumstances = 1 << iota
	// InTest is set in a module of tests.
	InTest
	// InGuard is set in a guard, which fails rather than raises.
	InGuard
	// Rescued says that a rescue clause is ready for a missing key.
	Rescued
	// ShapePicked says that a condition may have picked among the shapes of the map.
	ShapePicked
	// MayNotRun is set for a function that is passed on, and for what a library may not evaluate.
	MayNotRun
	// MayExist says that the key may be there though nothing declares it, as a table's column may.
	MayExist
	// FromCallers says that the values are those of all the callers, joined.
	FromCallers
	// HalfTyped says that the statement has a syntax error, whose repair may have changed a type.
	HalfTyped
	// LooseDemand says that a @spec asks it, or in gradual code a standard signature.
	LooseDemand
	// AgainstTypespec says that a typespec is compared with the very code that it describes.
	AgainstTypespec
	// Enforced says that @enforce_keys asks for the key.
	Enforced
	// WholeDefinition says that the fault ended the check of the function.
	WholeDefinition
	// UnseenWriters says that the values are those of every writer in sight, and that others may exist.
	UnseenWriters
	// Delivered says that a library passes each of the values, just as it was written.
	Delivered
	// Unconditional says that the function cannot return without coming here.
	Unconditional
	// OtherClauseFits says that another clause has a pattern for the map, and NoClauseFits that none takes it.
	OtherClauseFits
	NoClauseFits
	// PutElsewhere says that some code adds the key to a map, as it may to a struct.
	PutElsewhere
	// IsLookup says that the key is asked for by a call, and not by a pattern.
	IsLookup
	// Outsider says that a value is not among those that a model allows for a field.
	Outsider
	// AnyKeyWorks says that a library takes any name where it usually gets a key.
	AnyKeyWorks
	// LeftUnset says that a struct literal leaves the field nil, which its callee uses as a map.
	LeftUnset
	// GuessedRow says that a model has picked the struct that fits most of the keys.
	GuessedRow
	// Refused says that the callee raises for an option that it does not know.
	Refused
	// MayBeStored says that the key exists if the struct's store has it.
	MayBeStored
	// BuiltElsewhere says that some code builds the map of a typespec, and with the key.
	BuiltElsewhere
	// InTemplate is set in the code of a template.
	InTemplate
	// MaybeQuoted is set in the arguments of a call that is taken for a function's, though it may be a macro's.
	MaybeQuoted
	// SetByLibrary says that the key may be one of those that code out of sight adds to a shared map.
	SetByLibrary
)

// site says where the problems of an operation are faults.
type site struct {
	// whole is the value at fault, and key the key, if one is written.
	whole, key syntax.Node
	arguments  syntax.Nodes
	// written leads from a parameter to its argument, if defaults make them differ.
	written []int
	// within says that the value is a part of whole.
	within bool
	// passed has the arguments' types, if it is a call.
	passed        []*types.Type
	circumstances Circumstances
}

func (s site) node(p kinds.Problem) syntax.Node {
	argument := p.Argument
	if argument >= 0 && argument < len(s.written) {
		argument = s.written[argument]
	}
	switch {
	case argument >= 0 && argument < s.arguments.Len():
		return s.arguments.At(argument)
	case p.Key != nil && s.key.Kind() != syntax.Missing:
		return s.key
	}
	return s.whole
}

// reportFrom turns the problems since a mark into faults.
func (c *checker) reportFrom(mark int, at site) {
	var survivors []syntax.Node
	for _, p := range c.Problems[mark:] {
		n, circumstances := at.node(p), at.circumstances
		if c.isPicked(at.whole) || c.isPicked(n) {
			circumstances |= ShapePicked
		}
		if p.Looping || n.Kind() == syntax.FunctionRef {
			circumstances |= MayNotRun
		}
		if !c.Strict && p.Code == report.NotAMap && c.isNilSoFar(p) {
			p.Code = report.MaybeNil
		}
		p.Nested = p.Nested || at.within
		if p.Code == report.MaybeNil && !c.Strict && !p.Nested {
			if c.isKnownNotNil(n) {
				continue
			}
			if circumstances&(MayNotRun|LooseDemand) == 0 && c.circumstances&InGuard == 0 {
				survivors = append(survivors, n)
			}
		}
		c.add(n, Fault{Problem: p, Circumstances: circumstances})
	}
	c.Problems = c.Problems[:mark]
	c.reportTrusted(at)
	for _, n := range survivors {
		c.survive(n)
	}
}

// isNilSoFar recognises a value that is nil only as far as the types have seen,
// such as a field that some code out of sight fills in.
func (c *checker) isNilSoFar(p kinds.Problem) bool {
	return c.Subtype(p.Have, types.Falsy) && (p.Have.Static() != p.Have || p.Remote || c.circumstances&FromCallers != 0)
}

func faultOf(code report.Code) Fault { return Fault{Problem: kinds.Problem{Code: code}} }

func (c *checker) add(n syntax.Node, fault Fault) {
	if n.Kind() == syntax.Missing && n.End() == 0 {
		n = c.statement.Tree.Root()
	}
	c.addAt(n.Start(), n.End(), fault)
}

func (c *checker) addAt(start, end int, fault Fault) {
	// In gradual code, the check without the callers' arguments has found all but the missing keys.
	if c.Muted || c.circumstances&FromCallers != 0 && !c.Strict && (fault.Reads() == nil && fault.Circumstances&Outsider == 0 || c.dead && c.walks) {
		return
	}
	if !c.Conditional && !c.Looping {
		fault.Circumstances |= Unconditional
	}
	fault.Statement, fault.Start, fault.End = c.statement.ID, start, end
	fault.Circumstances |= c.circumstances
	if c.Strict {
		fault.Circumstances |= InStrictCode
	}
	if c.statement.Tree.Broken {
		fault.Circumstances |= HalfTyped
	}
	if c.view.HoldsTests(c.request.Function) {
		fault.Circumstances |= InTest
	}
	c.result.Faults = append(c.result.Faults, fault)
}

func (c *checker) reportTooComplex(n syntax.Node, circumstances Circumstances) {
	muted := c.Muted
	c.Muted = muted && !c.Strict
	c.add(n, Fault{Problem: kinds.Problem{Code: report.TooComplex}, Circumstances: circumstances})
	c.Muted = muted
}

// TooComplex returns the fault of a strict function whose arguments could not be followed.
func TooComplex(fn *declare.Function) *Fault {
	statement, name := fn.Declaration()
	return &Fault{
		Problem: kinds.Problem{Code: report.TooComplex}, Circumstances: InStrictCode | WholeDefinition,
		Statement: statement.ID, Start: name.Start(), End: name.End(),
	}
}
