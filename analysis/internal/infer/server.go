package infer

import (
	"cmp"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A server's state is whatever init returns, and whatever a callback makes of that. Its
// answer to a message is what the clauses for that message reply.

// serverRole is the part of a Role that belongs to a server's callback.
type serverRole struct {
	model *library.Server
	state Slot
	// position is the parameter that is the state, or -1 in init.
	position int
	// writes says that the result holds the next state, and answers that it holds a reply.
	writes, answers bool
	// unseen says that code out of sight may write the state too. If it surely does,
	// start is the basis of what the module shows, which is only where the state starts.
	unseen bool
	start  *types.Basis
}

func (r *Role) serve(fn *declare.Function, server *resolve.Server) {
	s := &serverRole{
		model: server.Server, state: stateOf(fn.Module), position: -1, writes: server.Writes(fn),
		answers: library.Signature{Name: fn.Name, Arity: fn.Arity} == server.Asked && !fn.Module.File.Strict,
		unseen:  server.UnseenWriters || server.MaybeUnseenWriters,
	}
	if position, given := server.StatePosition(fn); given {
		s.position = position
	}
	if server.UnseenWriters {
		init, _ := server.Init.Declaration()
		s.start = init.Basis(types.Default)
	}
	if r.server, r.Unseen = s, fn == server.Init; r.Unseen || !fn.Module.File.Strict {
		r.Callers = []Slot{parametersOf(fn)}
	}
	if s.writes {
		r.Outputs = []Slot{s.state}
	}
	for i := 0; s.answers && i < len(fn.Clauses); i++ {
		if slot := answerOfClause(fn.Module, fn.Clauses[i].Params.At(0)); slot != 0 {
			r.Outputs = append(r.Outputs, slot)
		}
	}
}

// state returns the state that the function is given, or nil.
func (c *checker) state() *types.Type {
	s := c.request.Role.server
	if s == nil || s.position < 0 {
		return nil
	}
	rows := c.request.Slots(s.state)
	if rows == nil {
		return nil
	}
	state := c.column(rows, 0)
	if s.unseen {
		state = c.Join(state, types.Dynamic)
	}
	if s.start != nil {
		state = c.RebaseAll(state, s.start)
	}
	return state
}

// passOnReply passes on the state and the answer in a callback's result.
func (c *checker) passOnReply(n syntax.Node, result *types.Type) {
	s, fn := c.request.Role.server, c.request.Function
	if s.writes {
		c.writeParts(s.state, n, result, s.model.Replies, nil)
	}
	for i := 0; s.answers && i < len(fn.Clauses); i++ {
		if clause := fn.Clauses[i]; clause.Statement == c.statement {
			if slot := answerOfClause(fn.Module, clause.Params.At(0)); slot != 0 {
				// Without a reply in the result, the answer is sent later.
				c.writeParts(slot, n, result, s.model.Answers, types.Dynamic)
			}
		}
	}
}

// writeParts writes what each tuple of a result has at the position for its tag and size.
// For any other tuple it writes otherwise, unless that is nil.
func (c *checker) writeParts(slot Slot, n syntax.Node, result *types.Type, positions library.Positions, otherwise *types.Type) {
	write := func(t *types.Type) { c.write(slot, c.request.Function.Module.File, n, t) }
	if result.Static() != result {
		write(types.Dynamic)
	}
	for _, tuple := range c.Tuples(result.Static()) {
		if tuple.Open || len(tuple.Elems) == 0 {
			write(types.Dynamic)
			continue
		}
		tags, finite := tuple.Elems[0].Keys()
		if !finite {
			write(types.Dynamic)
		}
		for _, tag := range tags {
			if position, ok := positions[library.Signature{Name: tag.Name(), Arity: len(tuple.Elems)}]; ok {
				write(tuple.Elems[position])
			} else if otherwise != nil {
				write(otherwise)
			}
		}
	}
}

// thrown passes on a value that a server takes for a callback's result.
func (c *checker) thrown(n syntax.Node, value *types.Type) {
	module := c.request.Function.Module
	if model := c.view.ServerModel(module); model != nil {
		c.writeParts(stateOf(module), n, c.Erase(value).Static(), model.Replies, nil)
	}
}

// answerTo is the slot of a server's answers to an atom, whose size is 0, or to a tagged tuple.
func answerTo(server, tag names.Name, size int) Slot {
	return slotOf(answerSlot, uint64(server), uint64(tag)+uint64(size))
}

// answerOfClause is 0 for a clause that takes messages of any tag.
func answerOfClause(module *declare.Module, message syntax.Node) Slot {
	if message.IsOp(syntax.OpMatch) {
		return cmp.Or(answerOfClause(module, message.At(0)), answerOfClause(module, message.At(1)))
	}
	size := 0
	if message.Kind() == syntax.Tuple {
		message, size = message.At(0), message.Len()
	}
	if message.Kind() != syntax.Atom {
		return 0
	}
	return answerTo(module.Name, message.Name(), size)
}

// ask returns a server's answer to a message.
func (c *checker) ask(call syntax.Node, server names.Name, message *types.Type) *types.Type {
	size := 0
	if tuples := c.Tuples(message); len(tuples) == 1 && len(tuples[0].Elems) > 0 && message.Static() == message {
		message, size = tuples[0].Elems[0], len(tuples[0].Elems)
	}
	tag, single := message.Singleton()
	if !single || c.Strict {
		return types.Dynamic
	}
	return c.answer(call, answerTo(server, tag.Name(), size))
}

// answer returns what a slot holds as the value of a call.
func (c *checker) answer(call syntax.Node, slot Slot) *types.Type {
	c.lastAnswer = answered{call, slot}
	// Another process may have the name, and a clause for any message may answer too.
	return c.Join(c.column(c.readSlot(slot), 0), types.Dynamic)
}

// answered is a call whose value a slot holds.
type answered struct {
	call syntax.Node
	slot Slot
}

// relay finds whether all of a function's results are one slot's, as in
// `def list(pid), do: GenServer.call(pid, :list)`. Its callers then read the slot themselves.
type relay struct {
	slot  Slot
	mixed bool
}

func (r *relay) add(result syntax.Node, last answered) {
	r.mixed = r.mixed || last.call != result || r.slot != 0 && r.slot != last.slot
	if r.slot = last.slot; r.mixed {
		r.slot = 0
	}
}
