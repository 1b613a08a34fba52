package spelling

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
)

// noteStores lists what the models of a file's modules read in it of stores, such as tables.
func (w *Words) noteStores(file *declare.File, view *resolve.View) {
	for _, module := range file.Modules[1:] {
		for _, used := range view.Used(module) {
			stores := library.Lookup(used).Use.Stores
			for i := 0; stores != nil && i < len(module.Functions); i++ {
				for _, clause := range module.Functions[i].Clauses {
					stores(module.Functions[i].Name, clause.Body, w.noteStored)
				}
			}
		}
	}
}

func (w *Words) noteStored(one library.Stored) {
	if pair := pairOf(one.Store, one.Key); one.Gone {
		w.gone = append(w.gone, pair)
	} else {
		w.stored = append(w.stored, pair)
	}
}

// IsStored reports whether some code gives a store a key, and none takes it away. The verdict then rests on that.
func (x *Index) IsStored(store, key names.Name, v *Verdict) bool {
	pair := pairOf(store, key)
	v.restOn(pair)
	return x.stored[pair] > 0 && x.gone[pair] == 0
}
