// Package oban models Oban: a job's arguments go from `new` to `perform`, by way of JSON.
package oban

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/library/json"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	namePerform = names.Of("perform")
	argsKey     = types.AtomKey(names.Of("args"))
	jobTag      = types.Field{Key: types.StructKey, Type: types.AtomKey(names.Module("Oban.Job")).Type()}
)

func init() {
	library.Register(library.Model{Namespaces: "Oban", Modules: []library.Module{{
		Name: "Oban.Worker",
		Use:  library.Use{Inert: true, Defines: "new backoff timeout __opts__", Rules: library.Rules{"new": {Function: newJob}}},
	}}})
}

func newJob(c library.Checker, call syntax.Node, args []*types.Type) *types.Type {
	if worker, _ := c.Callee(call); len(args) > 0 {
		stored := types.Field{Key: argsKey, Type: json.RoundTrip(c.Types(), args[0])}
		c.Pass(worker, namePerform, types.MapOf(types.MapSpec{Fields: []types.Field{jobTag, stored}, Rest: types.Dynamic}))
	}
	return types.Dynamic
}
