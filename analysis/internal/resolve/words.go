package resolve

import (
	"mapls/analysis/internal/names"
)

var (
	nameAlias         = names.Of("alias")
	nameAs            = names.Of("as")
	nameBeforeCompile = names.Of("before_compile")
	nameOverridable   = names.Of("defoverridable")
	nameAtoms         = names.Of("a")
	nameBehaviour     = names.Of("behaviour")
	nameCallback      = names.Of("callback")
	nameDo            = names.Of("do")
	nameDynamic       = names.Of("dynamic")
	nameEllipsis      = names.Of("...")
	nameEnforceKeys   = names.Of("enforce_keys")
	nameExcept        = names.Of("except")
	nameException     = names.Of("__exception__")
	nameFunctions     = names.Of("functions")
	nameIfSet         = names.Of("if_set")
	nameImport        = names.Of("import")
	nameMacros        = names.Of("macros")
	nameNotSet        = names.Of("not_set")
	nameOnly          = names.Of("only")
	nameOptional      = names.Of("optional")
	nameQuote         = names.Of("quote")
	nameRequired      = names.Of("required")
	nameSelf          = names.Of("__MODULE__")
	nameSpec          = names.Of("spec")
	nameT             = names.Of("t")
	nameTo            = names.Of("to")
	nameUnderscore    = names.Of("_")
	nameUnquote       = names.Of("unquote")

	moduleKernel     = names.Module("Kernel")
	moduleEnumerable = names.Module("Enumerable")

	// These call a module's exception/1.
	raisers           = names.Words("raise reraise")
	nameMakeException = names.Of("exception")

	wordSigils = names.Words("w W")
	// A typespec's variable with one of these bounds may be anything.
	unboundedWords = names.Words("var term any")
)
