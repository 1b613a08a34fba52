package infer

import (
	regexp "regexp/syntax"
	"slices"
	"strings"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The standard functions whose arguments tell how long a list is, which strict code must know to match it.
func defineLengths() {
	regex := names.Module("Regex")
	defineStrict(names.Module("String"), "split/3", refined((*checker).split))
	defineStrict(regex, "split/3", refined((*checker).split))
	defineStrict(regex, "run/2", withGroups(func(c *checker, g groups) *types.Type { return c.OrNil(g.matches(c)) }))
	defineStrict(regex, "scan/2", withGroups(func(c *checker, g groups) *types.Type { return types.ListOf(g.matches(c)) }))
	defineStrict(regex, "named_captures/2", withGroups(func(c *checker, g groups) *types.Type { return c.OrNil(closedMap(g.named)) }))
	defineStrict(moduleEnum, "chunk_every/234", refined((*checker).chunkEvery))
	defineStrict(moduleEnum, "take/2", nonEmptyIf(func(c *checker, k *call) bool { return c.hasItems(k, 0) && !c.Overlaps(k.args[1], zero) }))
	defineStrict(moduleEnum, "with_index/2", nonEmptyIf(func(c *checker, k *call) bool { return c.hasItems(k, 0) }))
	defineStrict(moduleEnum, "zip/2", nonEmptyIf(func(c *checker, k *call) bool { return c.hasItems(k, 0) && c.hasItems(k, 1) }))
	defineStrict(moduleEnum, "concat/2", nonEmptyIf(func(c *checker, k *call) bool { return c.hasItems(k, 0) || c.hasItems(k, 1) }))
	defineStrict(names.Module("List"), "wrap/1", nonEmptyIf(func(c *checker, k *call) bool {
		return !c.Overlaps(k.args[0], types.Nil) && !c.Overlaps(k.args[0], types.EmptyList)
	}))
	defineStrict(moduleEnum, "at/2", refined(func(c *checker, k *call, result *types.Type) *types.Type {
		if c.Subtype(k.args[1], types.IntegerRange(-1, 0)) && c.hasItems(k, 0) {
			return c.Enumerate(k.args[0])
		}
		return result
	}))
}

func nonEmptyIf(holds func(*checker, *call) bool) rule {
	return refined(func(c *checker, k *call, result *types.Type) *types.Type {
		if holds(c, k) {
			return c.Subtract(result, types.EmptyList)
		}
		return result
	})
}

func (c *checker) hasItems(k *call, i int) bool { return c.isNonEmpty(k.at(i), k.args[i]) }

// maxSpeltLength is the length up to which the lists of each length are a type of their own.
const maxSpeltLength = 12

// listsOfLength returns the lists of some items that have from least to most of them.
func (c *checker) listsOfLength(items *types.Type, least, most int) *types.Type {
	lists := types.None
	for length := least; length <= most; length++ {
		lists = c.Union(lists, prepend(slices.Repeat([]*types.Type{items}, length), types.EmptyList))
	}
	return lists
}

// spelledCount returns the most that a count may be, if it is positive and small.
func (c *checker) spelledCount(t *types.Type) (most int, ok bool) {
	_, hi, some := t.IntegerLimits()
	return int(hi), some && t.Static() == t && c.Subtype(t, types.IntegerRange(1, maxSpeltLength))
}

var (
	trimKey            = atom(names.Of("trim"))
	partsKey           = atom(names.Of("parts"))
	includeCapturesKey = atom(names.Of("include_captures"))
	atomDiscard        = atom(names.Of("discard"))
)

// split gives at least one part, unless the options may trim the empty ones, and no more than they allow.
func (c *checker) split(k *call, result *types.Type) *types.Type {
	options := k.args[2]
	isSet := func(key *types.Type) bool {
		value, _ := c.ReadKeyword(options, key)
		return !c.Subtype(value, types.Falsy)
	}
	if options.Static() != options || result.IsDynamic() {
		return result
	}
	least := 1
	if isSet(trimKey) {
		least = 0
	}
	parts, unlimited := c.ReadKeyword(options, partsKey)
	if most, ok := c.spelledCount(parts); ok && !unlimited && !isSet(includeCapturesKey) {
		return c.listsOfLength(types.Binary, least, most)
	}
	if least > 0 {
		return c.Subtract(result, types.EmptyList)
	}
	return result
}

// chunkEvery gives chunks of at most the count, and of just that if the rest is discarded.
func (c *checker) chunkEvery(k *call, result *types.Type) *types.Type {
	most, ok := c.spelledCount(k.args[1])
	if !ok || result.IsDynamic() {
		return result
	}
	least := int64(1)
	if len(k.args) == 4 && c.Subtype(k.args[3], atomDiscard) {
		least, _, _ = k.args[1].IntegerLimits()
	}
	chunks := c.listsOfLength(c.ListItems(c.ListItems(result)), int(least), most)
	if c.Subtype(result, types.AnyCons) {
		return types.NonEmptyListOf(chunks)
	}
	return types.ListOf(chunks)
}

// groups describes the capturing groups of a regular expression.
type groups struct {
	// lastCertain is the last that takes part in every match. Those after it may be left out.
	lastCertain, count int
	named              []types.Field
}

func (g groups) matches(c *checker) *types.Type {
	return c.listsOfLength(types.Binary, g.lastCertain+1, g.count+1)
}

func withGroups(give func(*checker, groups) *types.Type) rule {
	return refined(func(c *checker, k *call, result *types.Type) *types.Type {
		if g, ok := c.groupsAt(k.nodes.At(0)); ok && !result.IsDynamic() {
			return give(c, g)
		}
		return result
	})
}

// groupsAt reads a ~r that is written in place, or in an attribute. It reports false
// for what Go's dialect of regular expressions lacks, such as a lookahead.
func (c *checker) groupsAt(n syntax.Node) (g groups, ok bool) {
	s := c.statement
	if n.Kind() == syntax.Attribute && n.Len() == 0 {
		if s, _ = c.view.Attribute(c.scope, n.Name()); s == nil {
			return g, false
		}
		n = s.Tree.Root().At(0)
	}
	// In extended mode a comment may hold a parenthesis.
	if n.Kind() != syntax.Sigil || n.Name().String() != "r" || n.At(0).Len() > 0 || n.Tree() != s.Tree || s.Tree.Broken ||
		strings.Contains(n.At(1).Name().String(), "x") {
		return g, false
	}
	text := s.File.Syntax.Text[s.Start+n.Start()+len("~r") : s.Start+n.End()-len(n.At(1).Name().String())]
	// An escaped delimiter loses its backslash, which would matter for these.
	if len(text) < 2 || strings.ContainsAny(text[:1], "([|") && strings.Contains(text, `\`+text[len(text)-1:]) {
		return g, false
	}
	parsed, err := regexp.Parse(text[1:len(text)-1], regexp.Perl)
	if err != nil || parsed.MaxCap() >= maxSpeltLength {
		return g, false
	}
	g.count, g.lastCertain = parsed.MaxCap(), lastCertainGroup(parsed)
	for _, name := range parsed.CapNames() {
		if name != "" {
			g.named = append(g.named, types.Field{Key: types.StringKey(names.Of(name)), Type: types.Binary})
		}
	}
	return g, true
}

func lastCertainGroup(r *regexp.Regexp) (last int) {
	if r.Op != regexp.OpCapture && r.Op != regexp.OpConcat && r.Op != regexp.OpPlus && (r.Op != regexp.OpRepeat || r.Min == 0) {
		return 0
	}
	for _, part := range r.Sub {
		last = max(last, lastCertainGroup(part))
	}
	return max(last, r.Cap)
}
