package engine

import (
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// A key that a map lacks may be excused by what other code does with it.

// withExcuse returns a fault with what the whole project shows of its key. It is nil until that is known.
func (d *draft) withExcuse(fault *infer.Fault, view *resolve.View) *infer.Fault {
	excuse, holds := d.excuseFor(fault, view)
	switch {
	case excuse == 0:
		return fault
	case !d.engine.slots.solved:
		return nil
	case !holds():
		return fault
	}
	excused := *fault
	excused.Circumstances |= excuse
	return &excused
}

// excuseFor returns the circumstance that may excuse a fault, or 0, and the test of whether it does.
func (d *draft) excuseFor(fault *infer.Fault, view *resolve.View) (excuse infer.Circumstances, holds func() bool) {
	if fault.Key == nil || fault.Circumstances&infer.InStrictCode != 0 {
		return 0, nil
	}
	index := d.engine.spelling
	key, _ := fault.Key.Singleton()
	if fault.Code == report.AlwaysNil || fault.Code == report.KeyUnmatched {
		return infer.PutElsewhere, func() bool { return index.IsPut(key.Name(), &d.spelt) }
	}
	if fault.Code != report.KeyMissing && fault.Code != report.KeyMaybeMissing || fault.Have == nil || fault.Have.Static().Record() == nil || !key.IsAtom() {
		return 0, nil
	}
	record := fault.Have.Static().Record()
	module, isStruct := record.Struct()
	switch _, named := record.Field(key); {
	case !named && record.Basis().Is(types.Shared):
		return infer.SetByLibrary, func() bool { return !index.IsAssigned(key.Name(), &d.spelt) && d.isInLibrary(key.Name()) }
	case !named && record.Basis().Is(types.Foreign):
		// With no source to ask, a key is taken for a library's unless it is a word of the project's own.
		return infer.SetByLibrary, func() bool { return !index.IsWritten(key.Name(), &d.spelt) }
	case isStruct && fault.Circumstances&infer.MayBeStored != 0:
		return infer.MayExist, func() bool {
			definition := view.Struct(module)
			return definition != nil && index.IsStored(definition.Store, key.Name(), &d.spelt)
		}
	case !isStruct && !named && record.Basis().Is(types.Typespec):
		return infer.BuiltElsewhere, func() bool { return index.IsBuiltWith(key.Name(), requiredKeys(record), &d.spelt) }
	}
	return 0, nil
}

func requiredKeys(record *types.Record) (keys []names.Name) {
	for _, field := range record.Fields() {
		if !field.Optional {
			keys = append(keys, field.Key.Name())
		}
	}
	return keys
}
