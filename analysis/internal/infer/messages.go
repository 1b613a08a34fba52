package infer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// How much a report shows.
const (
	longestType    = 160
	longestSubject = 40
	mostKeys       = 12
	mostShapes     = 3
	mostPatterns   = 8
)

func (c *checker) describe(p kinds.Problem, n syntax.Node) Finding {
	f := Finding{Code: p.Code}
	switch p.Code {
	case report.KeyMissing, report.KeyMaybeMissing:
		f.Message = "key " + c.showKey(p.Key) + " is undefined"
		if p.Code == report.KeyMaybeMissing {
			f.Message = "key " + c.showKey(p.Key) + " may be undefined"
		}
		c.describeKey(&f, p.Have, p.Key)
		c.describeNeed(&f, p)
	case report.KeyPresent:
		c.describePresent(&f, p)
	case report.MaybeNil:
		f.Message = c.subject(n) + " may be nil"
		f.Notes = []string{"its type is " + c.show(p.Have)}
	case report.NotAMap:
		f.Message = "expected a map, got " + c.show(p.Have)
	default:
		want, have := c.show(p.Want), c.show(p.Have)
		if want == have || !p.Want.HoldsMaps() && c.Subtype(p.Have, c.Widen(p.Want, mostShapes)) {
			want, have = c.showExact(p.Want), c.showExact(p.Have)
		}
		f.Message = "expected " + want + ", got " + have
		c.addExample(&f, c.Difference(c.Upper(p.Have), c.Upper(p.Want)))
	}
	return f
}

func (c *checker) show(t *types.Type) string {
	return c.Show(c.Erase(t), kinds.Style{Module: c.scope.Module.Name, Limit: longestType})
}

func (c *checker) showExact(t *types.Type) string {
	return c.Show(c.Erase(t), kinds.Style{Module: c.scope.Module.Name, Limit: longestType, Exact: true})
}

func (c *checker) showKey(key *types.Type) string {
	if single, ok := key.Singleton(); ok {
		return single.String()
	}
	return "of type " + c.showExact(key)
}

// subject quotes a short expression.
func (c *checker) subject(n syntax.Node) string {
	file, start := c.statement.File.Syntax.Text, c.statement.Start
	text := file[min(start+n.Start(), len(file)):min(start+n.End(), len(file))]
	if text == "" || len(text) > longestSubject || strings.ContainsAny(text, "\r\n") {
		return "this value"
	}
	return strings.Clone(text)
}

func (c *checker) addExample(f *Finding, failing *types.Type) {
	if example, ok := c.Example(failing); ok && len(example) <= longestType {
		f.Notes = append(f.Notes, "it fails for "+example)
	}
}

// describeKey suggests a near key, lists the keys that there are, and points to
// where the map got its shape.
func (c *checker) describeKey(f *Finding, m, keyType *types.Type) {
	key, single := keyType.Singleton()
	if !single {
		f.Notes = append(f.Notes, "the map has type "+c.show(m))
		return
	}
	f.Repair.Key = key.Name().String()
	records := c.allRecords(m)
	for _, record := range records {
		c.pointToShape(f, record, key)
	}
	fields := possibleFields(records)
	var spellings []string
	for _, field := range fields {
		spellings = append(spellings, field.Key.String())
	}
	slices.Sort(spellings)
	spellings = slices.Compact(spellings)
	if slices.Contains(spellings, key.String()) {
		f.Notes = append(f.Notes, "the map has type "+c.show(m))
		return
	}
	if near, ok := nearest(key, fields); ok {
		f.Message += "; did you mean " + near.String() + "?"
		if near.IsAtom() == key.IsAtom() {
			f.Repair.NearKey = near.Name().String()
		}
	}
	f.Notes = append(f.Notes, listKeys(m, spellings))
}

// possibleFields returns the named keys that any of the records may have.
func possibleFields(records []*types.Record) (fields []types.Field) {
	for _, record := range records {
		fields = append(fields, record.Fields()...)
	}
	return slices.DeleteFunc(fields, func(field types.Field) bool { return field.Type.IsNone() || field.Key == types.StructKey })
}

func listKeys(m *types.Type, spellings []string) string {
	owner := "the map"
	if record := m.Static().Record(); record != nil {
		if module, ok := record.Struct(); ok {
			owner = "%" + module.Alias() + "{}"
		}
	}
	switch {
	case len(spellings) == 0:
		return owner + " has no key that is always there"
	case len(spellings) > mostKeys:
		return fmt.Sprintf("%s has %s and %d more", owner, strings.Join(spellings[:mostKeys], ", "), len(spellings)-mostKeys)
	}
	return owner + " has " + strings.Join(spellings, ", ")
}

// pointToShape adds the place of a record that may lack the key.
func (c *checker) pointToShape(f *Finding, record *types.Record, key types.Key) {
	field, named := record.Field(key)
	if !field.Optional || len(f.Related) >= mostShapes {
		return
	}
	message := "the key is optional here"
	if !named || field.Type.IsNone() {
		message = "the map gets its shape here"
		candidates := slices.DeleteFunc(slices.Clone(record.Fields()), func(f types.Field) bool { return f.Origins == nil || f.Key == types.StructKey })
		if len(candidates) == 0 {
			return
		}
		field = slices.MinFunc(candidates, func(a, b types.Field) int { return compareNearness(key, a.Key, b.Key) })
	}
	if origins := field.Origins.All(); len(origins) > 0 && !slices.Contains(f.Related, Related{origins[0], message}) {
		f.Related = append(f.Related, Related{origins[0], message})
	}
}

func (c *checker) describeNeed(f *Finding, p kinds.Problem) {
	f.Reads = p.Key.Origins()
	if p.Partial && p.Unseen {
		f.Notes = append(f.Notes, "other values may come here too, of which nothing is known")
	}
	if key, single := p.Key.Singleton(); single && !p.Certain {
		c.addExample(f, c.Intersect(p.Have.Static(), types.Lacking(key)))
	}
	if origins := f.Reads.All(); len(origins) > 0 && (p.Remote || p.Want != nil) {
		f.Related = append(f.Related, Related{origins[0], "the key is needed here"})
	}
}

func (c *checker) describePresent(f *Finding, p kinds.Problem) {
	switch key := "key " + c.showKey(p.Key); {
	case p.Unexpected:
		f.Message = key + " is not in " + c.show(p.Want)
	case p.Certain:
		f.Message = key + " is already defined"
	default:
		f.Message = key + " may already be defined"
	}
	f.Notes = []string{"the map has type " + c.show(p.Have)}
	if origins := c.Select(c.Upper(p.Have), c.Upper(p.Key)).Origins.All(); len(origins) > 0 {
		f.Related = []Related{{origins[0], "the key is defined here"}}
	}
}

func distance(a, b types.Key) int {
	return levenshtein.ComputeDistance(strings.ToLower(a.Name().String()), strings.ToLower(b.Name().String()))
}

// nearest returns the key that a misspelt one was likely meant to be.
func nearest(key types.Key, fields []types.Field) (types.Key, bool) {
	length := utf8.RuneCountInString(key.Name().String())
	mostEdits := min((length+2)/3, length-1)
	if near, found := closest(key, fields, func(other types.Key) bool { return distance(key, other) <= mostEdits }); found {
		return near, true
	}
	return closest(key, fields, func(other types.Key) bool { return differByWords(key, other) })
}

// closest returns the accepted key that is the fewest edits away.
func closest(key types.Key, fields []types.Field, accept func(types.Key) bool) (near types.Key, found bool) {
	for _, field := range fields {
		if accept(field.Key) && (!found || compareNearness(key, field.Key, near) < 0) {
			near, found = field.Key, true
		}
	}
	return near, found
}

// compareNearness orders a and b by their distance from key, and then by spelling.
func compareNearness(key, a, b types.Key) int {
	return cmp.Or(cmp.Compare(distance(key, a), distance(key, b)), cmp.Compare(a.String(), b.String()))
}

// differByWords recognises :created for :created_at, and :user_name for :name.
func differByWords(a, b types.Key) bool {
	short, long := a.Name().String(), b.Name().String()
	if len(short) > len(long) {
		short, long = long, short
	}
	return strings.HasPrefix(long, short+"_") || strings.HasSuffix(long, "_"+short)
}

// nonExhaustive describes the values that no clause takes: tuples of them, if
// there are several subjects.
func (c *checker) nonExhaustive(left *types.Type, subjects int) Finding {
	f := Finding{Code: report.NonExhaustive, Severity: report.Error, Message: "no clause matches some values"}
	parts := append(c.Members(left), c.Difference(left, types.Map))
	if keys, finite := left.Keys(); finite {
		parts = nil
		for _, key := range keys {
			parts = append(parts, key.Type())
		}
	}
	for _, part := range parts {
		pattern, ok := c.Pattern(part)
		if ok && subjects != 1 && strings.HasPrefix(pattern, "{") {
			pattern = pattern[1 : len(pattern)-1]
		}
		if ok && len(f.Repair.Patterns) < mostPatterns && !slices.Contains(f.Repair.Patterns, pattern) {
			f.Repair.Patterns = append(f.Repair.Patterns, pattern)
		}
	}
	slices.Sort(f.Repair.Patterns)
	if patterns := f.Repair.Patterns; len(patterns) > 0 && patterns[0] != "_" {
		f.Message = "no clause matches " + strings.Join(patterns, " or ")
	}
	f.Notes = []string{"the clauses leave " + c.showExact(left)}
	if subjects == 1 {
		c.addExample(&f, left)
	}
	return f
}
