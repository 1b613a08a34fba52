package infer

import (
	"math"
	"strings"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// rule checks a call of which a signature cannot say enough. One of its
// functions is set.
type rule struct {
	branching func(c *checker, n syntax.Node, tail bool) *types.Type
	macro     func(c *checker, n syntax.Node) *types.Type
	function  func(c *checker, k *call) *types.Type
	// callbacks has a bit for each argument that function calls itself.
	callbacks uint8
}

type ruleKey struct {
	module, name names.Name
	arity        int
}

// anyArity stands for every arity that has no rule of its own.
const anyArity = -1

var (
	rules = map[ruleKey]rule{}
	// strictRules come first in strict code, which needs more than gradual code can use.
	strictRules     = map[ruleKey]rule{}
	standardModules = map[names.Name]bool{moduleStream: true, names.Module("List"): true}
	// moduleDialect holds the built-ins of .exm files.
	moduleDialect = names.Of("mapls")
)

// define adds a rule for words such as "get/23": a name and the digits of its
// arities, or a star.
func define(module names.Name, words string, r rule) {
	standardModules[module] = true
	addRule(rules, module, words, r)
}

func defineStrict(module names.Name, words string, r rule) { addRule(strictRules, module, words, r) }

func addRule(table map[ruleKey]rule, module names.Name, words string, r rule) {
	for word := range strings.FieldsSeq(words) {
		name, arities, _ := strings.Cut(word, "/")
		for _, digit := range arities {
			arity := int(digit - '0')
			if digit == '*' {
				arity = anyArity
			}
			table[ruleKey{module, names.Of(name), arity}] = r
		}
	}
}

func function(check func(*checker, *call) *types.Type, callbacks ...int) rule {
	r := rule{function: check}
	for _, i := range callbacks {
		r.callbacks |= 1 << i
	}
	return r
}

func gives(t *types.Type) rule { return function(func(*checker, *call) *types.Type { return t }) }

// The rules call back into the checker, which reads the table.
func init() {
	defineKernel()
	defineMap()
	defineAccess()
	defineCollections()
	defineIntegers()
	defineKeyword()
	defineStrictLibrary()
	defineLengths()
}

func isStandard(module names.Name) bool { return standardModules[module] }

func (c *checker) rule(key ruleKey) (r rule, ok bool) {
	if c.Strict {
		if r, ok = strictRules[key]; ok {
			return r, true
		}
	}
	r, ok = rules[key]
	return r, ok
}

// refined makes a rule that calls the function by its signature, and then says more of the result.
func refined(refine func(c *checker, k *call, result *types.Type) *types.Type) rule {
	return rule{callbacks: math.MaxUint8, function: func(c *checker, k *call) *types.Type {
		if k.callee == nil {
			c.unknownFunction(k)
			return types.Dynamic
		}
		return refine(c, k, c.callFunction(k.callee, nil, k))
	}}
}

func (c *checker) ruleFor(n syntax.Node, target resolve.Target) rule {
	key := ruleKey{target.Module, n.Name(), n.Arguments().Len()}
	if target.Module == 0 && n.Kind() == syntax.Call && c.statement.File.Syntax.Dialect {
		key.module = moduleDialect
	} else if target.Name != 0 {
		key.name = target.Name
	}
	r, ok := c.rule(key)
	if !ok && key.module == moduleKernel {
		key.arity = anyArity
		r = rules[key]
	}
	// A construct whose blocks are computed is not understood.
	if r.branching != nil && n.Arguments().Last().Kind() != syntax.List {
		return rule{macro: func(c *checker, n syntax.Node) *types.Type { return c.opaque(n.Arguments()) }}
	}
	return r
}
