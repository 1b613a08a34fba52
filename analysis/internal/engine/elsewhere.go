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
	excuse := d.excuseFor(fault, view)
	switch {
	case excuse == nil:
		return fault
	case !d.engine.slots.solved:
		return nil
	}
	excused := *fault
	excused.Circumstances |= excuse()
	return &excused
}

func when(excuse infer.Circumstances, holds func() bool) func() infer.Circumstances {
	return func() infer.Circumstances {
		if holds() {
			return excuse
		}
		return 0
	}
}

// excuseFor returns what finds the circumstances that excuse a fault, or nil if none can.
func (d *draft) excuseFor(fault *infer.Fault, view *resolve.View) func() infer.Circumstances {
	if fault.Key == nil || fault.Circumstances&infer.InStrictCode != 0 {
		return nil
	}
	index := d.engine.spelling
	key, _ := fault.Key.Singleton()
	if fault.Have != nil && fault.Have.Basis().IsGathered() && (fault.Code != report.KeyMaybeMissing || fault.Unseen) {
		return func() infer.Circumstances {
			return index.ExcuseForAssign(key.Name(), fault.Have.Basis(), &d.spelt, d.isInLibrary)
		}
	}
	if fault.Code == report.AlwaysNil || fault.Code == report.KeyUnmatched {
		return when(infer.PutElsewhere, func() bool { return index.IsPut(key.Name(), &d.spelt) })
	}
	if fault.Code != report.KeyMissing && fault.Code != report.KeyMaybeMissing || fault.Have == nil || fault.Have.Static().Record() == nil || !key.IsAtom() {
		return nil
	}
	record := fault.Have.Static().Record()
	module, isStruct := record.Struct()
	switch _, named := record.Field(key); {
	case isStruct && fault.Circumstances&infer.MayBeStored != 0:
		return when(infer.MayExist, func() bool {
			definition := view.Struct(module)
			return definition != nil && index.IsStored(definition.Store, key.Name(), &d.spelt)
		})
	case !isStruct && !named && record.Basis().Is(types.Typespec):
		return when(infer.BuiltElsewhere, func() bool { return index.IsBuiltWith(key.Name(), requiredKeys(record), &d.spelt) })
	}
	return nil
}

func requiredKeys(record *types.Record) (keys []names.Name) {
	for _, field := range record.Fields() {
		if !field.Optional {
			keys = append(keys, field.Key.Name())
		}
	}
	return keys
}
