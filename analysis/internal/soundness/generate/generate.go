// Package generate writes random programs about maps.
//
// It keeps a rough type for each expression, and mostly picks operations that
// the type allows. Now and then it slips on purpose. Nothing rests on those
// types being right: they only raise the share of programs that are accepted.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// Program is a generated file.
type Program struct {
	Source Source
	// Inputs are the constants whose values each run supplies.
	Inputs []Input
	// Aliases are the types that the program declares, a struct's as `Module.t`.
	Aliases map[string]*model.Type
	// Signatures are those without type variables.
	Signatures []Signature
	// Constructs names what the program uses.
	Constructs map[string]bool
}

// Input is a constant that has a type and no body.
type Input struct {
	Name string
	Type *model.Type
}

// Strict returns an .exm file whose last expression is a tuple of its variables.
func Strict(seed uint64) Program {
	g := newGenerator(seed, true)
	g.slips = pick(g, []float64{0, 0.03, 0.1, 0.15})
	g.declareStructs()
	script := g.script()
	split := g.IntN(len(g.definitions) + 1) // definitions may follow their uses
	g.Source = Source(lines(slices.Concat(g.modules, g.declarations, g.definitions[:split], script, g.definitions[split:])...) + "\n")
	return g.Program
}

// Gradual returns an .ex file without annotations, whose entry is Program.run/0.
func Gradual(seed uint64) Program {
	g := newGenerator(seed, false)
	g.slips = pick(g, []float64{0.03, 0.1, 0.2})
	run := "def run() do" + indented(g.script()...) + "end"
	g.Source = Source("defmodule Program do" + indented(slices.Concat(g.declarations, g.definitions, []string{run})...) + "end\n")
	return g.Program
}

// Draw picks a value for each input.
func (p Program) Draw(random *rand.Rand) (inputs model.Value, ok bool) {
	inputs.Class = model.Map
	for _, input := range p.Inputs {
		value, found := input.Type.Sample(random)
		if !found {
			return inputs, false
		}
		inputs.Items = append(inputs.Items, model.AtomOf(input.Name), value)
	}
	return inputs, true
}

type generator struct {
	*rand.Rand
	Program
	strict       bool
	slips        float64 // the chance that a choice ignores the types
	names        int
	forms        []form
	modules      []string
	structs      []structure
	exception    *structure
	protocols    int
	declarations []string
	definitions  []string
	functions    []callee
	coins        []string
}

func newGenerator(seed uint64, strict bool) *generator {
	program := Program{Aliases: map[string]*model.Type{}, Constructs: map[string]bool{}}
	return &generator{Rand: rand.New(rand.NewPCG(seed, 1)), Program: program, strict: strict}
}

// expr is code with its rough type.
type expr struct {
	code string
	t    *model.Type
}

func (e expr) String() string { return e.code }

func typed(t *model.Type, format string, args ...any) expr {
	return expr{fmt.Sprintf(format, args...), t}
}

// scope lists variables, the latest last. It is never changed in place.
type scope []expr

func (s scope) with(variables ...expr) scope {
	kept := slices.DeleteFunc(slices.Clone(s), func(old expr) bool {
		return slices.ContainsFunc(variables, func(v expr) bool { return v.code == old.code })
	})
	return append(kept, variables...)
}

func (g *generator) script() []string {
	g.chooseForms()
	var s scope
	var script []string
	for range 1 + g.IntN(3) {
		t := g.inputType()
		variable := g.variable(t)
		script, s = append(script, statement(variable.code+" = "+g.input(t))), s.with(variable)
	}
	inputs := len(s)
	for range 1 + g.IntN(3) {
		var line string
		line, s = g.binding(s, 1+g.IntN(3))
		script = append(script, line)
	}
	var results []string
	for _, variable := range s[g.IntN(inputs+1):] {
		results = append(results, marked(variable).code)
	}
	return append(script, statement("{"+strings.Join(results, ", ")+"}"))
}

// input declares a constant, and returns its use.
func (g *generator) input(t *model.Type) string {
	name := g.name("given")
	if g.strict {
		g.Inputs = append(g.Inputs, Input{name, t})
		g.declarations = append(g.declarations, removable(fmt.Sprintf("def %s :: %s", name, t)))
		return name
	}
	if t != model.AnyBoolean && g.chance(0.6) {
		first, _ := t.Sample(g.Rand)
		second, _ := t.Sample(g.Rand)
		return fmt.Sprintf("if(%s, do: %s, else: %s)", g.coin(), first, second)
	}
	g.Inputs = append(g.Inputs, Input{name, t})
	text := fmt.Sprintf("def %s(), do: Runner.input(:%[1]s)", name)
	if spec, ok := t.Typespec(); ok && g.chance(0.8) {
		g.uses("@spec")
		text = lines(fmt.Sprintf("@spec %s() :: %s", name, spec), text)
	}
	g.declarations = append(g.declarations, removable(text))
	return name + "()"
}

// given returns the use of a new input.
func (g *generator) given(t *model.Type) expr { return marked(expr{g.input(t), t}) }

// coin returns a condition that the checker cannot foresee.
func (g *generator) coin() string {
	if i := g.IntN(3); i < len(g.coins) {
		return g.coins[i]
	}
	coin := g.input(model.AnyBoolean)
	g.coins = append(g.coins, coin)
	return coin
}

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) variable(t *model.Type) expr { return expr{g.name("v"), t} }

func (g *generator) uses(construct string) { g.Constructs[construct] = true }

func (g *generator) chance(p float64) bool { return g.Float64() < p }

// slip reports whether this choice should ignore the types.
func (g *generator) slip() bool { return g.slipWith(g.slips) }

// slipOften is slip for a choice that programs seldom make.
func (g *generator) slipOften() bool { return g.slipWith(2 * g.slips) }

func (g *generator) slipWith(chance float64) bool {
	slipped := g.chance(chance)
	if slipped {
		g.uses("a deliberate slip")
	}
	return slipped
}

func pick[T any](g *generator, choices []T) T { return choices[g.IntN(len(choices))] }

// recent picks from a list, and prefers its end.
func recent[T any](g *generator, choices []T) T {
	return choices[max(g.IntN(len(choices)), g.IntN(len(choices)), g.IntN(len(choices)))]
}

func lines(texts ...string) string { return strings.Join(texts, "\n") }

// indented lays out the inside of a block, with the line ends around it.
func indented(texts ...string) string {
	return "\n  " + strings.ReplaceAll(lines(texts...), "\n", "\n  ") + "\n"
}

// block puts statements in parentheses. The last gives its value.
func block(t *model.Type, statements ...string) expr {
	wrapped := slices.Clone(statements)
	// The last is left unmarked, since a fault of the code that takes its value is reported there.
	for i, code := range statements[:len(statements)-1] {
		wrapped[i] = statement(code)
	}
	return typed(t, "(%s)", indented(wrapped...))
}

func commas(exprs []expr) string {
	codes := make([]string, len(exprs))
	for i, e := range exprs {
		codes[i] = e.code
	}
	return strings.Join(codes, ", ")
}

func typesOf(exprs []expr) []*model.Type {
	types := make([]*model.Type, len(exprs))
	for i, e := range exprs {
		types[i] = e.t
	}
	return types
}
