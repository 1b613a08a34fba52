package infer

import (
	"errors"
	"fmt"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

const (
	// functionBudget is what one function may spend in all, in steps on types
	// and visits to nodes. Each statement of a script has its own.
	functionBudget = 10 * kinds.Budget
	// visitCost is what a visit to a node counts for.
	visitCost = 8
	// heedAfter is how many steps, a few milliseconds' worth, go before the first look at
	// Request.Interrupt, and heedEvery between the later ones.
	heedAfter, heedEvery = 5000, 500
)

var errExhausted = errors.New("the function's budget is spent")

// checker is the state of one function's check.
type checker struct {
	*kinds.Context
	place
	request Request
	view    *resolve.View
	result  *Result
	trace   *Trace

	// walks says that the parameters are what the slots hold, and not variables.
	walks bool
	// given are the arguments that a library passes in a walk of its callback.
	given Row
	// handed gathers what the rules in a template hand over. It is nil outside that of a component.
	handed *[]types.Field
	// lastAnswer is the latest call whose value a slot holds.
	lastAnswer answered
	relay      relay
	usedAsMaps []kinds.FieldUse
	// onResult receives each expression in tail position.
	onResult func(syntax.Node, *types.Type)
	// schemes are those whose variables the trace may mention.
	schemes    []*kinds.Scheme
	constants  map[syntax.Node]*types.Type
	parameters *parameters
	// matched is the match whose pattern is being bound.
	matched assignment
	// recurs says that the function calls itself, and unfolded is its scheme without those calls.
	recurs   bool
	unfolded *kinds.Scheme
	// unsigned has the arithmetic whose result, though it may be a float, is not negative.
	unsigned map[syntax.Node]bool
	// quietDepth counts the readings of code that is checked elsewhere, one within another.
	quietDepth int
	// lostBindings says that a syntax error may have hidden a variable.
	lostBindings    bool
	spent, nextHeed int
	// plainQuotes remembers the answer of hasPlainQuotes.
	plainQuotes struct {
		tree  *syntax.Tree
		plain bool
	}
}

// place is where the checker stands. Copy it to come back there.
type place struct {
	statement *declare.Statement
	scope     *declare.Scope
	env       *variable
	// dead says that the types show that control never comes here.
	dead bool
	// isElsewhere says that this is the code of a default or an attribute, whose callees have no schemes here.
	isElsewhere bool
	// injectedDepth counts the injected functions that this is the code of.
	injectedDepth int
	// failedLookups counts those on the way here that are known to have found nothing.
	failedLookups int
	// facts are what the conditions so far have shown of two values at once.
	facts *fact
	// unlikely says that they show it only on the word of a typespec or a default.
	unlikely bool
	// circumstances are those of every fault here.
	circumstances Circumstances
}

// position is a place together with what the types know there.
type position struct {
	place
	state kinds.State
}

func (c *checker) here() position { return position{c.place, c.State} }

func (c *checker) goTo(p position) { c.place, c.State = p.place, p.state }

func (c *checker) enter(statement *declare.Statement) {
	c.statement, c.scope = statement, statement.Scope
}

// Check checks a function. A panic or a spent budget becomes a fault. It returns nil if it was interrupted.
func Check(request Request) (result *Result) {
	fn := request.Function
	result = &Result{Outcome: &Outcome{}}
	c := &checker{Context: kinds.NewContext(), request: request, view: request.View, result: result, nextHeed: heedAfter}
	c.Seed(Identity(fn))
	c.Strict, c.Journal, c.StructOf = isStrict(fn), c.journal, c.declaredStruct
	// A strict server is traced as it is checked.
	if c.walks = request.Role != nil && (!request.Trace || c.Strict && request.Role.Serves()); c.walks {
		c.circumstances, c.Strict = FromCallers, c.Strict && !request.Role.Quiet
	}
	if request.Trace {
		c.startTrace()
		result.Trace = c.trace
	}
	defer func() {
		failure := recover()
		if failure == (interruption{}) {
			result = nil
			return
		}
		if failure != nil {
			c.abandon(failure)
		}
		result.Writes = withoutRepeatedWrites(result.Writes)
	}()
	c.function(fn)
	if c.trace != nil {
		c.finishTrace()
	}
	return result
}

func isStrict(fn *declare.Function) bool { return fn.Module.File.Strict || fn.Signature != nil }

// abandon gives up on the function, which is dynamic from here on.
func (c *checker) abandon(failure any) {
	fn := c.request.Function
	c.result.Abandoned, c.Muted = true, false
	for i := 0; c.walks && i < len(c.request.Role.Outputs); i++ {
		c.result.Writes = append(c.result.Writes, Write{Slot: c.request.Role.Outputs[i], Row: dynamics(1)})
	}
	if !c.walks {
		c.result.Scheme = c.Generalise(c.NewScheme(fn.Arity, true), Identity(fn))
	}
	statement, name := fn.Declaration()
	if statement == nil {
		statement = fn.Clauses[0].Statement
		name = statement.Tree.Root()
	}
	c.statement = statement
	if err, ok := failure.(error); ok && (errors.Is(err, types.ErrTooComplex) || errors.Is(err, errExhausted)) {
		c.reportTooComplex(name, WholeDefinition)
		return
	}
	c.add(name, Fault{Problem: kinds.Problem{Code: report.Internal}, Subject: fmt.Sprint(failure)})
}

// interruption is the panic that ends a check which its caller no longer waits for.
type interruption struct{}

// heedInterruption lets a quick check finish, so that frequent requests cannot keep a project from being checked.
func (c *checker) heedInterruption() {
	if c.spent < c.nextHeed {
		return
	}
	c.nextHeed = c.spent + heedEvery
	select {
	case <-c.request.Interrupt:
		panic(interruption{})
	default:
	}
}

// withinBudget runs work with a full budget, and reports whether it sufficed.
func (c *checker) withinBudget(work func()) (finished bool) {
	if c.spent += kinds.Budget - c.Remaining(); c.spent > functionBudget {
		panic(errExhausted)
	}
	c.heedInterruption()
	c.Refill()
	start, problems, onResult, trace := c.here(), len(c.Problems), c.onResult, c.trace
	defer func() {
		if finished {
			return
		}
		if failure := recover(); !types.IsTooComplex(failure) {
			panic(failure)
		}
		c.goTo(start)
		c.Problems, c.onResult, c.trace = c.Problems[:problems], onResult, trace
		c.result.Abandoned = true
		c.spent += kinds.Budget
		c.Refill()
	}()
	work()
	return true
}

// journal returns a function that takes back what has been recorded since.
func (c *checker) journal() (rewind func()) {
	faults, writes, keys, traced := len(c.result.Faults), len(c.result.Writes), 0, 0
	trace := c.trace
	if trace != nil {
		keys, traced = len(trace.Keys), len(trace.Calls)
	}
	return func() {
		c.result.Faults, c.result.Writes = c.result.Faults[:faults], c.result.Writes[:writes]
		if trace != nil {
			trace.Keys, trace.Calls = trace.Keys[:keys], trace.Calls[:traced]
		}
	}
}

// elsewhere returns the value of an expression in another statement, which is
// reported on where it stands.
func (c *checker) elsewhere(statement *declare.Statement, n syntax.Node) *types.Type {
	start, trace := c.here(), c.trace
	c.place, c.trace, c.Muted = place{isElsewhere: true}, nil, true
	c.enter(statement)
	t := c.expr(n)
	c.goTo(start)
	c.trace = trace
	return alive(t)
}

// alive makes dynamic of an empty type, so that dead code is still checked.
func alive(t *types.Type) *types.Type {
	if t.IsNone() {
		return types.Dynamic
	}
	return t
}
