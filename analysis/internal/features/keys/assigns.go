package keys

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// settleAssigns takes the doubt from the members that a module reads through its assigns, if it surely renames another.
// Assigns are often lost from sight on one of their ways, yet to one module they mean the same on all.
func (c *class) settleAssigns() {
	moduleOf := func(v *vertex) names.Name {
		if module := v.Statement.Scope.Module; module != nil {
			return module.Host().Name
		}
		return 0
	}
	settled := map[names.Name]bool{}
	for v := range c.members {
		settled[moduleOf(v)] = settled[moduleOf(v)] || !v.unknown
	}
	for v := range c.members {
		if settled[moduleOf(v)] && isRead(v.Place) && isThroughAssigns(v.Parent().Node.At(0)) {
			v.unknown = false
		}
	}
}

// isThroughAssigns recognises `assigns`, `socket.assigns` and the paths that start with one, as `@user.address` does.
func isThroughAssigns(path syntax.Node) bool {
	return holderName(path) == syntax.Assigns || path.Kind() == syntax.Field && isThroughAssigns(path.At(0))
}
