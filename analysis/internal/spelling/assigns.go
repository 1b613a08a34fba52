package spelling

import (
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Assigns is what a file says of the keys of gathered maps.
type Assigns struct {
	// Set are those that it assigns, and Admitted the words after which a library may name one.
	Set, Admitted []names.Name
}

// manyReaders is how many files may read an assign that nothing sets. Past that, a flood of reports is likelier to be our mistake.
const manyReaders = 8

// ExcuseForAssign says whether code out of sight may set a key that a gathered map lacks. The verdict
// then rests on that. elsewhere reports whether a dependency has a word.
func (x *Index) ExcuseForAssign(key names.Name, basis *types.Basis, v *Verdict, elsewhere func(names.Name) bool) infer.Circumstances {
	pair := pairOf(syntax.Assigns, key)
	v.restOn(key)
	v.restOn(pair)
	switch isUnset := x.assigned[key] == 0; {
	case basis.Is(types.Gathered):
	case x.admitted[key] > 0, isUnset && x.pairs[pair] > manyReaders, isUnset && basis.Is(types.Shared) && elsewhere(key):
		return infer.SetByLibrary
	case basis.Is(types.Foreign) && x.written[key] == 0:
		// With no source to ask, any key may be a library's that is no word of the project's own.
		return infer.MayExist
	}
	return 0
}
