package complete

import (
	"regexp"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// standIn is the key that finishes a half-typed expression.
const standIn = "__mapls_key__"

var (
	// nextEntry matches an entry that follows the cursor without a comma.
	nextEntry = regexp.MustCompile(`^\s*(?:[":]|\w+[?!]?:)`)
	caseName  = names.Of("case")
	mapModule = names.Module("Map")
	// These take more arguments after a map and its key.
	keyedWrites = query.Names("put", "put_new", "put_new_lazy", "replace", "replace!", "replace_lazy", "update", "update!",
		"get_lazy", "pop_lazy", "get_and_update", "get_and_update!")
	keyedBuiltins = query.Names("modify", "rename")
)

// keys returns the keys that fit at the cursor, and whether nothing else does.
func (c *cursor) keys(statement *declare.Statement) (items []Item, only bool) {
	bracket, before := c.inside(), c.before()
	startsElement := bracket.Closer != "" && (len(before) == bracket.Offset+1 || strings.HasSuffix(before, ","))
	switch {
	case c.qualifier() != "" || c.erlangQualifier() != "":
		return nil, false
	case c.afterDot(), c.afterAt():
		return c.fields(c.receiver(statement, standIn), afterDot, nil), true
	case c.opensMap(bracket):
		if startsElement || strings.HasSuffix(before, "|") {
			items = c.entries(statement, bracket)
		}
		return items, len(items) > 0 && c.structName(bracket) != ""
	case startsElement && (bracket.Closer == "]" || bracket.Closer == ")"):
		// A bare word is more likely a variable, unless it has only just begun.
		if c.mark < c.start || c.offset == c.start || bracket.Closer == "]" {
			items = c.fields(c.receiver(statement, ":"+standIn), asValue, nil)
		}
		if len(items) == 0 && c.mark == c.start {
			items = c.keywords(statement)
		}
	}
	return items, c.mark < c.start
}

func (c *cursor) opensMap(bracket query.Bracket) bool {
	return bracket.Closer == "}" && strings.HasSuffix(c.text[:bracket.Offset], "%"+c.structName(bracket))
}

func (c *cursor) structName(brace query.Bracket) string { return aliasEndingAt(c.text, brace.Offset) }

// receiver returns the map that would be asked for a key written at the cursor.
func (c *cursor) receiver(statement *declare.Statement, key string) (found *types.Type) {
	place, ok := c.try(statement, key)
	if !ok {
		return nil
	}
	trace := c.q.Trace(place.Statement.Function)
	call := place.Parent()
	if call.Node.Kind() == syntax.RemoteCall && call.Node.At(1) == place.Node {
		return trace.Types[call.Node.At(0)] // without its comma, the next line reads as arguments
	}
	if c.takesKeySecond(call) && call.Node.Arguments().At(1) == place.Node {
		return trace.Types[call.Node.Arguments().At(0)] // the arguments after the key may be missing yet
	}
	if found = c.receiverAt(place); found == nil && call.Node.Kind() == syntax.List {
		return c.listed(statement)
	}
	return found
}

func (c *cursor) takesKeySecond(call query.Place) bool {
	if call.Node.Kind() == syntax.RemoteCall {
		return c.q.ModuleAt(call.To(call.Node.At(0))) == mapModule && slices.Contains(keyedWrites, call.Node.Name())
	}
	return call.Node.Kind() == syntax.Call && c.file.Syntax.Dialect && slices.Contains(keyedBuiltins, call.Node.Name())
}

// entries serves the keys of a map, a struct, an update or a pattern.
func (c *cursor) entries(statement *declare.Statement, brace query.Bracket) []Item {
	place, ok := c.try(statement, c.wholeEntry())
	written, inMap := query.Entry{}, false
	if ok {
		written, inMap = place.Entry()
	}
	var subject *types.Type
	switch name := c.structName(brace); {
	case name != "":
		if definition := c.q.View(c.file).Struct(c.q.ModuleNamed(c.file, c.scope(place, ok), name)); definition != nil {
			subject = definition.Type
		}
	case !inMap:
	case written.Map.Kind() == syntax.MapUpdate:
		subject = c.q.Trace(place.Statement.Function).Types[written.Map.At(0)]
	default:
		subject = c.matched(statement, place.To(written.Map), written.Pair)
	}
	var taken []types.Key
	for pair := range written.Map.Children().Values() {
		if key, isKey := place.To(query.PairKey(pair)).Key(); isKey {
			taken = append(taken, key)
		}
	}
	return c.fields(subject, asEntry, taken)
}

// wholeEntry returns a stand-in that makes the word a whole entry.
func (c *cursor) wholeEntry() string {
	switch rest := c.text[c.end:]; {
	case strings.HasPrefix(rest, ":"):
		return standIn
	case strings.HasPrefix(strings.TrimLeft(rest, " \t"), "=>"):
		return ":" + standIn
	}
	entry := ":" + standIn + " => _"
	if strings.HasSuffix(c.before(), ",") && c.followsKeyword() {
		entry = standIn + ": _"
	}
	if nextEntry.MatchString(c.text[c.end:]) {
		entry += ","
	}
	return entry
}

// followsKeyword reports whether the entry before the cursor is written `k: v`.
// Only such entries may follow it.
func (c *cursor) followsKeyword() bool {
	previous := strings.TrimLeft(c.text[c.inside().Previous:], " \t\r\n")
	if _, updated, isUpdate := strings.Cut(previous[:max(0, len(previous)-len(c.text[c.mark:]))], "| "); isUpdate && c.inside().Commas == 1 {
		previous = strings.TrimLeft(updated, " \t\r\n")
	}
	word := previous[:query.WordEnd(previous, 0)]
	return strings.HasPrefix(previous, "#") || word != "" && strings.HasPrefix(previous[len(word):], ":")
}

// matched returns the value that a map pattern meets, or the type that a
// function asks of a map literal. The stand-in must go first: no value has it,
// so the pattern would match none.
func (c *cursor) matched(statement *declare.Statement, written query.Place, entry syntax.Node) *types.Type {
	text, span := written.File().Syntax.Text, written.To(entry).Location()
	rest := strings.TrimPrefix(strings.TrimLeft(text[span.End:], " \t\r\n"), ",")
	if end := query.LineEnd(rest, 0); startsClause(written) && !strings.Contains(rest[:end], "->") {
		rest = rest[:end] + " -> nil" + rest[end:]
	}
	place, ok := c.q.Retype(statement, text[statement.Start:span.Start]+rest, written.Location().Start)
	if !ok {
		return nil
	}
	if expected := c.expected(place); expected != nil {
		return expected
	}
	return c.q.Trace(place.Statement.Function).Patterns[place.Node]
}

// startsClause recognises a pattern of a case that has no arrow yet, and so
// parses as the whole block, or as the end of the clause above it.
func startsClause(pattern query.Place) bool {
	text := pattern.File().Syntax.Text
	margin := query.Indentation(text, pattern.Location().Start)
	for _, around := range pattern.Ancestors() {
		start := pattern.To(around).Location().Start
		switch {
		case around.Kind() == syntax.Clause:
			return query.LineEnd(text, start) < pattern.Location().Start && query.Indentation(text, start) == margin
		case around.Kind() == syntax.Call:
			return around.Name() == caseName && around.Arguments().Last().Start() <= pattern.Node.Start()
		}
	}
	return false
}

// expected returns the declared type of the parameter that an expression fills.
func (c *cursor) expected(argument query.Place) (found *types.Type) {
	call := argument.Parent()
	fn := c.q.Callee(call)
	if fn == nil || call.Parent().Node == argument.Statement.Tree.Root() && argument.Statement.Function.Kind != declare.Script {
		return nil
	}
	arguments := slices.Collect(call.Node.Arguments().Values())
	declared, indices := c.q.View(fn.Module.File).Declared(fn), fn.Parameters(len(arguments))
	if position := slices.Index(arguments, argument.Node); declared != nil && indices != nil && position >= 0 {
		for _, arrow := range declared.Arrows {
			if len(arrow.Params) == fn.Arity {
				found = c.q.Join(found, arrow.Params[indices[position]])
			}
		}
	}
	return found
}

// keywords serves the fields in `struct(target, k: v)`, and in the calls of a library that take such keywords.
func (c *cursor) keywords(statement *declare.Statement) []Item {
	entry := standIn + ": nil"
	if strings.HasPrefix(c.text[c.end:], ":") {
		entry = standIn
	}
	place, ok := c.try(statement, entry)
	if !ok {
		return nil
	}
	if definition := c.q.View(c.file).Struct(c.q.BuiltStruct(place)); definition != nil {
		return c.fields(definition.Type, asEntry, nil)
	}
	return c.fields(c.receiverAt(place), asEntry, nil)
}

// receiverAt returns the map that is asked for the stand-in at a place, or nil.
func (c *cursor) receiverAt(place query.Place) (found *types.Type) {
	for _, use := range c.q.Trace(place.Statement.Function).Uses(place.Node) {
		found = c.q.Join(found, use.Receiver)
	}
	return found
}

// listed returns the map whose keys an attribute lists, as its other elements show, or nil.
func (c *cursor) listed(statement *declare.Statement) (found *types.Type) {
	for _, use := range c.q.UsesIn(statement) {
		found = c.q.Join(found, use.Receiver)
	}
	return found
}

// wordSigil matches the text before the bracket of a ~w.
var wordSigil = regexp.MustCompile(`~[wW].?$`)

// words serves a word of a ~w that lists keys.
func (c *cursor) words(statement *declare.Statement) []Item {
	if opening := c.inside().Offset; !wordSigil.MatchString(c.text[max(opening-2, 0):min(opening+2, c.mark)]) {
		return nil
	}
	subject := c.listed(statement)
	if place, ok := c.try(statement, standIn); ok && subject == nil {
		subject = c.receiverAt(place.Parent())
	}
	return c.fields(subject, afterDot, nil)
}

// try returns the stand-in's node, once a text that holds it has replaced the word.
func (c *cursor) try(statement *declare.Statement, text string) (query.Place, bool) {
	if c.mark < statement.Start {
		return query.Place{}, false
	}
	retyped := c.text[statement.Start:c.mark] + text + c.closers(statement) + c.text[c.end:max(c.end, statement.End)]
	return c.q.Retype(statement, retyped, c.mark+len(standIn)/2)
}

// closers closes the brackets and quotes that the cursor's line leaves open, if
// the cursor ends that line and nothing further down closes them.
func (c *cursor) closers(statement *declare.Statement) (text string) {
	lineEnd := query.LineEnd(c.text, c.end)
	if !statement.Tree.Broken || c.inTemplate || strings.TrimSpace(c.text[c.end:lineEnd]) != "" {
		return ""
	}
	below := strings.TrimLeft(c.text[lineEnd:], " \t\r\n")
	margin, next := len(query.Indentation(c.text, c.mark)), len(query.Indentation(c.text, len(c.text)-len(below)))
	if below != "" && (next > margin || next == margin && strings.IndexByte(")]}", below[0]) >= 0) {
		return ""
	}
	for _, bracket := range slices.Backward(c.open) {
		if bracket.Closer[0] == '\n' {
			break
		}
		if bracket.Offset < query.LineStart(c.text, c.mark) {
			if text != "" && next == margin && !bracket.InText() {
				text += "," // the next line is another element
			}
			break
		}
		text += bracket.Closer
	}
	return text
}

func (c *cursor) scope(place query.Place, found bool) *declare.Scope {
	if found {
		return c.q.Scope(place)
	}
	return query.ScopeBefore(c.file, c.offset)
}
