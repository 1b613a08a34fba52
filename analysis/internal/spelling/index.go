package spelling

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"sync"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// Index counts the files that have each word.
type Index struct {
	written, mentioned, read, pairs, put, assigned, admitted, stored, gone counts
	shapes                                                                 shapes
}

type counts map[names.Name]int32

// NewIndex returns an index of no files.
func NewIndex() *Index {
	return &Index{counts{}, counts{}, counts{}, counts{}, counts{}, counts{}, counts{}, counts{}, counts{}, shapes{}}
}

// Replace takes the next words of a file. Either may be nil. It returns the words
// whose standing in the project has changed.
func (x *Index) Replace(before, after *Words) (changed []names.Name) {
	before, after = cmp.Or(before, &Words{}), cmp.Or(after, &Words{})
	changed = x.written.replace(changed, before.written, after.written, 0)
	changed = x.mentioned.replace(changed, before.mentioned, after.mentioned, 0)
	changed = x.read.replace(changed, before.read, after.read, mostReaders)
	changed = x.put.replace(changed, before.put, after.put, 0)
	changed = x.assigned.replace(changed, before.assigns.Set, after.assigns.Set, 0)
	changed = x.admitted.replace(changed, before.assigns.Admitted, after.assigns.Admitted, 0)
	changed = x.stored.replace(changed, before.stored, after.stored, 0)
	changed = x.gone.replace(changed, before.gone, after.gone, 0)
	changed = x.shapes.replace(changed, before.shapes, after.shapes)
	return x.pairs.replace(changed, before.pairs, after.pairs, manyReaders)
}

// replace appends the words whose counts change at or below a limit.
func (c counts) replace(crossed, before, after []names.Name, limit int32) []names.Name {
	for _, word := range after {
		if _, kept := slices.BinarySearch(before, word); !kept {
			if c[word]++; c[word] <= limit+1 {
				crossed = append(crossed, word)
			}
		}
	}
	for _, word := range before {
		if _, kept := slices.BinarySearch(after, word); !kept {
			if c[word]--; c[word] <= limit {
				crossed = append(crossed, word)
			}
			if c[word] == 0 {
				delete(c, word)
			}
		}
	}
	return crossed
}

// mostReaders is how many files may read a key that is a slip. More would hardly make the same one.
const mostReaders = 1

// Verdict is what the index says of a file.
type Verdict struct {
	Faults []*infer.Fault
	// twins are the words and pairs that were looked for in the index. They are sorted.
	twins []names.Name
}

// Check returns the reads of a file that rest on no write. elsewhere reports whether a dependency has a word.
func (x *Index) Check(file *declare.File, view *resolve.View, words *Words, elsewhere func(names.Name) bool) (v Verdict) {
	isUnwritten := func(key names.Name) bool { return x.written[key] == 0 && x.mentioned[key] == 0 }
	if file.Strict || !slices.ContainsFunc(words.read, isUnwritten) {
		return v
	}
	var reads []Read
	ignore := func(names.Name) {}
	s := &scanner{write: ignore, mention: ignore, put: ignore, build: func(syntax.Node) {}, named: words.named, read: func(r Read) {
		if isUnwritten(r.Name()) && !r.Statement.Tree.Broken {
			reads = append(reads, r)
		}
	}}
	s.file(file)
	for len(reads) > 0 {
		count := 1
		for count < len(reads) && reads[count].Statement == reads[0].Statement {
			count++
		}
		x.checkStatement(reads[:count], view, &v, elsewhere)
		reads = reads[count:]
	}
	slices.Sort(v.twins)
	v.twins = slices.Clone(slices.Compact(v.twins))
	return v
}

// checkStatement takes the unwritten keys that one statement reads.
func (x *Index) checkStatement(reads []Read, view *resolve.View, v *Verdict, elsewhere func(names.Name) bool) {
	ofUnseen := sync.OnceValue(func() map[syntax.Node]bool { return keysOfUnseenModules(reads[0].Statement, view) })
	for _, r := range reads {
		if x.read[r.Name()] > mostReaders || len(r.Name().String()) < 2 {
			continue
		}
		// Data from outside, such as an API's, has more than one key that nothing here writes.
		isForeign := func(other Read) bool { return other.Name() != r.Name() && !elsewhere(other.Name()) }
		twin, sameMap := x.twinOf(r, v, elsewhere)
		if twin != "" && !elsewhere(r.Name()) && (sameMap || !slices.ContainsFunc(reads, isForeign)) && !ofUnseen()[r.Node] {
			start, end := r.Span()
			v.Faults = append(v.Faults, &infer.Fault{
				Problem:   kinds.Problem{Code: report.KeyUnwritten, Key: r.Literal()},
				Statement: r.Statement.ID, Start: start, End: end, Near: []string{twin},
			})
		}
	}
}

// IsPut reports whether some code adds a key to a map that it was given. The verdict then rests on that.
func (x *Index) IsPut(key names.Name, v *Verdict) bool {
	v.restOn(key)
	return x.put[key] > 0
}

func (v *Verdict) restOn(word names.Name) {
	if at, known := slices.BinarySearch(v.twins, word); !known {
		v.twins = slices.Insert(v.twins, at, word)
	}
}

// RestsOn reports whether a change in the standing of a word may change the verdict on a file with those words.
func (v *Verdict) RestsOn(word names.Name, words *Words) bool {
	_, isRead := slices.BinarySearch(words.read, word)
	_, isTwin := slices.BinarySearch(v.twins, word)
	return isRead || isTwin
}

// twinOf returns the key that a read was likely meant to have, or "". It prefers one that is read of a map of the same name.
func (x *Index) twinOf(r Read, v *Verdict, elsewhere func(names.Name) bool) (twin string, sameMap bool) {
	key := r.Name().String()
	for candidate := range slips(key) {
		name := names.Hash(candidate)
		v.twins = append(v.twins, name, pairOf(r.holder, name))
		switch {
		case x.written[name] == 0 && (x.read[name] == 0 || !elsewhere(name)):
		case r.optional && areForms(key, candidate):
		case r.holder != 0 && x.pairs[pairOf(r.holder, name)] > 0:
			return candidate, true
		case twin == "" && isUnlikelyByChance(key, candidate):
			twin = candidate
		}
	}
	return twin, false
}

// isUnlikelyByChance reports whether two words that are one slip apart are seldom both meant. Short words
// often are, above all those that rhyme, as nick and tick do. So are two forms of one word.
func isUnlikelyByChance(key, twin string) bool {
	const shortest, shortestRhyme = 4, 7
	return len(key) >= shortest && (key[0] == twin[0] || len(key) >= shortestRhyme) && !areForms(key, twin)
}

// areForms reports whether two keys are forms of one word: itself, its plural, its past or its question.
func areForms(a, b string) bool { return stemOf(a) == b || a == stemOf(b) || stemOf(a) == stemOf(b) }

func stemOf(form string) string {
	if strings.HasSuffix(form, "s") || strings.HasSuffix(form, "?") || strings.HasSuffix(form, "ed") {
		return form[:len(form)-1]
	}
	return form
}

const (
	letters = "abcdefghijklmnopqrstuvwxyz_?"
	digits  = "0123456789"
)

// slips visits the words that are one slip of the hand from a key: a letter more, less or
// wrong, or two swapped. Nothing at a digit is a slip: address2 is not meant as address1, nor task_1 as task1.
func slips(key string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range len(key) + 1 {
			before, after := key[:i], key[i:]
			var words []string
			if strings.ContainsAny(after[:min(len(after), 2)], digits) {
				continue
			}
			changes := after != ""
			if changes {
				words = append(words, before+after[1:])
			}
			if len(after) > 1 && after[0] != after[1] {
				words = append(words, before+after[1:2]+after[:1]+after[2:])
			}
			for _, letter := range letters {
				if words = append(words, before+string(letter)+after); changes && after[0] != byte(letter) {
					words = append(words, before+string(letter)+after[1:])
				}
			}
			for _, word := range words {
				if !yield(word) {
					return
				}
			}
		}
	}
}
