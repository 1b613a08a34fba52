package types

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mapls/analysis/internal/names"
)

// value is an example: a text, or a tuple, cons or map of other values.
type value struct {
	text string
	// specific says that the type named this very value.
	specific bool

	kind  kind
	parts []*value
	keys  []Key
	// extras are the entries of a map under keys that no field names.
	extras [][2]*value
}

// maxExample is the length at which an example is cut.
const maxExample = 1000

// someValue is what a search finds if it need not say which.
var someValue = &value{text: "_"}

func (m mode) sample(build func() *value) *value {
	if m != sampling {
		return someValue
	}
	return build()
}

// Example returns a value of t in Elixir's syntax, if it has one.
func (a *Algebra) Example(t *Type) (text string, ok bool) { return a.spellExample(t, false) }

// Pattern returns a pattern that matches a value of t, and spells only what
// tells it from others.
func (a *Algebra) Pattern(t *Type) (text string, ok bool) { return a.spellExample(t, true) }

func (a *Algebra) spellExample(t *Type, pattern bool) (string, bool) {
	defer a.leave(a.enter())
	v := a.find(sampling, a.within(goal{}, t))
	if v == nil {
		return "", false
	}
	w := speller{pattern: pattern}
	if pattern && v.text != "" && v.isData() {
		return v.text, true
	}
	w.write(v)
	return w.String(), true
}

// isData reports whether a value without parts can stand in a pattern.
func (v *value) isData() bool {
	return !strings.HasSuffix(v.text, ")") && !strings.HasPrefix(v.text, "fn ")
}

var leafSamples = [...]struct {
	bit  bits
	text string
}{
	{floatBit, "1.0"}, {emptyListBit, "[]"}, {oddBitsBit, "<<1::1>>"},
	{pidBit, "self()"}, {portBit, "hd(Port.list())"}, {referenceBit, "make_ref()"},
}

// sample picks a value. With longer lists beside it, [] is nothing specific.
func (l leaves) sample(longerLists bool) *value {
	var members []string
	for _, key := range l.keys {
		if l.bits&key.bit() == 0 {
			members = append(members, key.String())
		}
	}
	switch {
	case len(members) > 0:
		return &value{text: slices.Min(members), specific: true}
	case len(l.integers) > 0:
		bounded := !slices.ContainsFunc(l.integers, func(i interval) bool { return !i.isBounded() })
		return &value{text: strconv.FormatInt(plainestInteger(l.integers), 10), specific: bounded}
	case l.bits&atomBit != 0:
		return &value{text: freshKey(atomDomain, l.keys).String()}
	case l.bits&stringBit != 0:
		return &value{text: freshKey(binaryDomain, l.keys).String()}
	}
	for _, sample := range leafSamples {
		if l.bits&sample.bit != 0 {
			return &value{text: sample.text, specific: l.bits&valueBits == emptyListBit && !longerLists}
		}
	}
	return nil
}

// freshKey returns an atom, a string or an integer that is not taken.
func freshKey(id domainID, taken []Key) Key {
	for n := 0; ; n++ {
		word := "other"
		if n > 0 {
			word += strconv.Itoa(n)
		}
		key := keyOfInteger(int64(n))
		switch id {
		case atomDomain:
			key = AtomKey(names.Of(word))
		case binaryDomain:
			key = StringKey(names.Of(word))
		}
		if !slices.Contains(taken, key) {
			return key
		}
	}
}

func functionValue(arity int) *value {
	params := strings.TrimSuffix(strings.Repeat("_, ", arity), ", ")
	return &value{text: strings.Join(strings.Fields("fn "+params+" -> ... end"), " ")}
}

// withExtras returns a map with more entries, under keys that are not taken.
// listed are the domains that the types tell apart.
func (v *value) withExtras(extras []extraEntry, taken []Key, listed []domainID) *value {
	result := *v
	taken = slices.Clone(taken)
	for n, extra := range extras {
		if slices.Contains(extras[:n], extra) {
			continue
		}
		if id := extra.domain; id == atomDomain || id == binaryDomain || id == integerDomain {
			key := freshKey(id, taken)
			taken = append(taken, key)
			result.keys, result.parts = append(slices.Clip(result.keys), key), append(slices.Clip(result.parts), extra.value)
			continue
		}
		result.extras = append(result.extras, [2]*value{{text: sampleKey(extra.domain, n, listed)}, extra.value})
	}
	return &result
}

// sampleKey spells the nth key of a domain whose keys no field can name.
func sampleKey(id domainID, n int, listed []domainID) string {
	if id == tupleDomain {
		for id++; slices.Contains(listed, id); {
			id++
		}
	}
	if id > tupleDomain {
		return "{" + strings.Repeat("0, ", int(id-tupleDomain)-1) + strconv.Itoa(n) + "}"
	}
	format := map[domainID]string{
		floatDomain: "#.0", listDomain: "[#]", mapDomain: "%{n: #}", functionDomain: "fn -> # end", otherDomain: "[# | 0]",
		pidDomain: "spawn(fn -> # end)", portDomain: "Enum.at(Port.list(), #)", referenceDomain: "make_ref()",
	}[id]
	return strings.Replace(format, "#", strconv.Itoa(n), 1)
}

// speller writes values, or patterns that match them.
type speller struct {
	strings.Builder
	pattern bool
	cut     bool
}

func (w *speller) write(v *value) {
	switch {
	case w.Len() > maxExample:
		if !w.cut {
			w.WriteString("…")
		}
		w.cut = true
	case v.text != "" && w.pattern && !v.specific:
		w.WriteString("_")
	case v.text != "":
		w.WriteString(v.text)
	case v.kind == tupleKind:
		w.WriteString("{")
		for i, part := range v.parts {
			w.separate(i)
			w.write(part)
		}
		w.WriteString("}")
	case v.kind == consKind:
		w.writeList(v)
	default:
		w.writeMap(v)
	}
}

func (w *speller) separate(i int) {
	if i > 0 && !w.cut {
		w.WriteString(", ")
	}
}

func (w *speller) writeList(v *value) {
	w.WriteString("[")
	for i := 0; v.text == "" && v.kind == consKind; i++ {
		w.separate(i)
		w.write(v.parts[0])
		v = v.parts[1]
	}
	if !w.cut && (v.text != "[]" || w.pattern && !v.specific) {
		w.WriteString(" | ")
		w.write(v)
	}
	w.WriteString("]")
}

func (w *speller) writeMap(v *value) {
	type entry struct {
		label string
		value *value
	}
	var entries []entry
	module, telling := "", false
	for i, key := range v.keys {
		part := v.parts[i]
		if key == StructKey && part.specific && w.pattern && plainAlias.MatchString(names.ModulePrefix+part.text) {
			module, telling = part.text, true
			continue
		}
		telling = telling || part.specific
		entries = append(entries, entry{key.label(), part})
	}
	if w.pattern && telling {
		entries = slices.DeleteFunc(entries, func(e entry) bool { return !e.value.specific })
	}
	for _, extra := range v.extras {
		entries = append(entries, entry{extra[0].text + " => ", extra[1]})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return compareLabels(a.label, b.label) })
	fmt.Fprintf(w, "%%%s{", module)
	for i, e := range entries {
		if w.separate(i); !w.cut {
			w.WriteString(e.label)
			w.write(e.value)
		}
	}
	w.WriteString("}")
}

// compareLabels puts `key: ` after `key => `, as Elixir's syntax demands.
func compareLabels(a, b string) int {
	rank := func(label string) int { return len(label) - len(strings.TrimSuffix(label, ": ")) }
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(strings.TrimSuffix(a, ": "), strings.TrimSuffix(b, ": ")))
}
