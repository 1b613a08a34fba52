// Package otp models processes: tasks, agents, and the servers that keep a state.
package otp

import (
	"cmp"
	_ "embed" // for the signatures

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

//go:embed otp.exm
var source string

const serverCallbacks = "handle_call/3:2 handle_cast/2:1 handle_info/2:1 handle_continue/2:1 terminate/2:1 code_change/3:1 "

var (
	initCallback  = library.ParseSignature("init/1")
	nameTerminate = names.Of("terminate")

	genServer = &library.Server{
		Init: initCallback, Final: nameTerminate,
		Callbacks: library.ParsePositions(serverCallbacks),
		Replies:   library.ParsePositions("ok/2:1 ok/3:1 noreply/2:1 noreply/3:1 reply/3:2 reply/4:2 stop/3:2 stop/4:3"),
		Asked:     library.ParseSignature("handle_call/3"), Answers: library.ParsePositions("reply/3:1 reply/4:1 stop/4:2"),
	}
	genStage = &library.Server{
		Init: initCallback, Final: nameTerminate,
		Callbacks: library.ParsePositions(serverCallbacks +
			"handle_demand/2:1 handle_events/3:2 handle_subscribe/4:3 handle_cancel/3:2 prepare_for_draining/1:0"),
		Replies: library.ParsePositions("producer/2:1 producer/3:1 consumer/2:1 consumer/3:1 producer_consumer/2:1 producer_consumer/3:1 " +
			"noreply/3:2 noreply/4:2 reply/4:3 reply/5:3 stop/3:2 stop/4:3 automatic/2:1 manual/2:1 ok/2:1"),
		Asked: genServer.Asked, Answers: library.ParsePositions("reply/4:1 reply/5:1 stop/4:2"),
	}
	stateMachine = &library.Server{
		Init: initCallback, Final: nameTerminate,
		Callbacks: library.ParsePositions("handle_event/4:3 terminate/3:2 code_change/4:2"),
		Replies: library.ParsePositions("ok/3:2 ok/4:2 next_state/3:2 next_state/4:2 keep_state/2:1 keep_state/3:1 " +
			"repeat_state/2:1 repeat_state/3:1 stop/3:2 stop_and_reply/4:3"),
		Named: &library.NamedCallbacks{Arity: 3, State: 2, Events: names.Words("call cast info internal enter timeout state_timeout")},
	}
)

func init() {
	serves := library.Use{Inert: true, Defines: "child_spec init handle_call handle_cast handle_info terminate code_change"}
	supervised, starts := library.Use{Inert: true, Defines: "child_spec"}, library.Rules{"start start_link": {Function: start}, "call": {Function: call}}
	library.Register(library.Model{
		Source:     source,
		Namespaces: "DynamicSupervisor Registry Supervisor Task",
		Modules: []library.Module{
			{Name: "GenServer", Server: genServer, Rules: starts, Use: serves},
			{Name: "GenStage", Server: genStage, Rules: starts},
			{Name: "GenStateMachine", Server: stateMachine, Rules: starts},
			{Name: ":gen_server", Server: genServer, Rules: library.Rules{"enter_loop": {Function: enterLoop(2)}}},
			{Name: ":gen_statem", Server: stateMachine, Rules: library.Rules{"enter_loop": {Function: enterLoop(3)}}},
			{Name: ":sys", Rules: library.Rules{"replace_state": {Function: replaceState}}},
			{Name: "Agent", Rules: agentRules, Use: supervised},
			{Name: "Application", Use: library.Use{Inert: true, Defines: "stop"}},
			{Name: "DynamicSupervisor", Use: supervised},
			{Name: "Supervisor", Use: supervised},
			{Name: "Task", Use: supervised},
		},
	})
}

// moduleIn returns the module that a value is, or 0.
func moduleIn(value *types.Type) names.Name {
	if key, single := value.Singleton(); single && key.Name().IsAlias() {
		return key.Name()
	}
	return 0
}

// start passes the argument of `GenServer.start_link(Module, argument)` on to init.
func start(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) > 1 && moduleIn(args[0]) != 0 {
		c.Pass(moduleIn(args[0]), initCallback.Name, args[1])
	}
	return types.Dynamic
}

// call takes a server that goes by a module's name to be that module, and any other to be the caller's own.
func call(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) < 2 {
		return types.Dynamic
	}
	return c.Ask(cmp.Or(moduleIn(args[0]), c.Own()), args[1])
}

// enterLoop makes a server of a running process, with the state at a position.
func enterLoop(state int) func(library.Checker, syntax.Node, []*types.Type) *types.Type {
	return func(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
		if len(args) > state && moduleIn(args[0]) == c.Own() {
			c.WriteState(args[state])
		}
		return types.Dynamic
	}
}

// replaceState takes the process to be the module's own.
func replaceState(c library.Checker, _ syntax.Node, args []*types.Type) *types.Type {
	if len(args) > 1 {
		c.WriteState(c.Types().Try(args[1], types.Dynamic))
	}
	return types.Dynamic
}
