package infer

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// The names that the checker looks for.
var (
	nameDo         = names.Of("do")
	nameFor        = names.Of("for")
	nameElse       = names.Of("else")
	nameRescue     = names.Of("rescue")
	nameCatch      = names.Of("catch")
	nameAfter      = names.Of("after")
	nameInto       = names.Of("into")
	nameReduce     = names.Of("reduce")
	nameWildcard   = names.Of("_")
	nameSelf       = names.Of("__MODULE__")
	nameEnv        = names.Of("__ENV__")
	nameCaller     = names.Of("__CALLER__")
	nameDir        = names.Of("__DIR__")
	nameStack      = names.Of("__STACKTRACE__")
	nameUnquote    = names.Of("unquote")
	nameSplice     = names.Of("unquote_splicing")
	nameQuote      = names.Of("quote")
	nameBindQuoted = names.Of("bind_quoted")
	nameReraise    = names.Of("reraise")
	nameMessage    = names.Of("message")
	nameT          = names.Of("t")
	nameGet        = names.Of("get")
	nameFetch      = names.Of("fetch")
	nameHasKey     = names.Of("has_key?")
	nameMatch      = names.Of("match?")
	nameKey        = names.Of("key")
	nameKeyBang    = names.Of("key!")

	moduleKernel      = names.Module("Kernel")
	moduleMap         = names.Module("Map")
	moduleEnum        = names.Module("Enum")
	moduleEnumerable  = names.Module("Enumerable")
	moduleKeyword     = names.Module("Keyword")
	moduleStringChars = names.Module("String.Chars")
	moduleStream      = names.Module("Stream")
	moduleAccess      = names.Module("Access")
	moduleRange       = names.Module("Range")
	moduleEnv         = names.Module("Macro.Env")
)

var (
	atomOK    = atom(names.Of("ok"))
	atomError = atom(names.Of("error"))
)

func atom(name names.Name) *types.Type { return types.AtomKey(name).Type() }
