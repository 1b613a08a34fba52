package declare

import (
	"strings"

	"mapls/analysis/internal/names"
)

var (
	nameAlias         = names.Of("alias")
	nameImport        = names.Of("import")
	nameUse           = names.Of("use")
	nameAs            = names.Of("as")
	nameBeforeCompile = names.Of("before_compile")
	nameBehaviour     = names.Of("behaviour")
	nameCallback      = names.Of("callback")
	nameDefimpl       = names.Of("defimpl")
	nameDefmodule     = names.Of("defmodule")
	nameDefprotocol   = names.Of("defprotocol")
	nameDescribe      = names.Of("describe")
	nameDo            = names.Of("do")
	nameElixir        = names.Of("Elixir")
	nameEmbedsMany    = names.Of("embeds_many")
	nameEmbedsOne     = names.Of("embeds_one")
	nameFalse         = names.Of("false")
	nameFor           = names.Of("for")
	nameImpl          = names.Of("impl")
	nameOverridable   = names.Of("defoverridable")
	nameQuote         = names.Of("quote")
	nameRegister      = names.Of("register_attribute")
	nameAccumulate    = names.Of("accumulate")
	nameSelf          = names.Of("__MODULE__")
	nameSpec          = names.Of("spec")
	nameSplice        = names.Of("unquote_splicing")
	nameSuper         = names.Of("super")
	nameTest          = names.Of("test")
	nameUnquote       = names.Of("unquote")
	nameUsing         = names.Of("using")
)

var directiveKinds = map[names.Name]DirectiveKind{
	nameAlias: Alias, nameImport: Import, names.Of("require"): Require, nameUse: Use,
}

type definer struct {
	kind    FunctionKind
	private bool
}

var definers = map[names.Name]definer{
	names.Of("def"): {Def, false}, names.Of("defp"): {Def, true},
	names.Of("defmacro"): {Macro, false}, names.Of("defmacrop"): {Macro, true},
	names.Of("defguard"): {Guard, false}, names.Of("defguardp"): {Guard, true},
	names.Of("defdelegate"): {Delegate, false},
}

var structKinds = map[names.Name]StructKind{
	names.Of("defstruct"): PlainStruct, names.Of("defexception"): Exception,
	names.Of("schema"): Schema, names.Of("embedded_schema"): EmbeddedSchema,
}

var (
	typeAttributes = Words("", "type typep opaque")
	// These say nothing about values, and their arguments may not be code.
	inertAttributes = Words("", `doc moduledoc typedoc shortdoc deprecated since macrocallback optional_callbacks
		compile dialyzer derive external_resource after_compile after_verify on_definition on_load file nifs`)
	// ExUnit accumulates these.
	tagAttributes    = Words("", "tag moduletag describetag")
	attributeWriters = Words("", "put_attribute delete_attribute register_attribute")
	testBlocks       = Words("", "test setup setup_all")
	// Templates call the module's functions from inside a string.
	templateSigils = Words("", "H L E e F")
	// These compile templates whose text is elsewhere.
	templateLoaders = Words("", "embed_templates embed_template embed_text function_from_file function_from_string compile_all compile_file")
	// Using or requiring these defines nothing that matters to the checker.
	transparentModules = Words(names.ModulePrefix, `Agent Application Bitwise DynamicSupervisor GenServer Supervisor Task
		Logger Record Integer Mix.Task Mix.Project ExUnit.Case Ecto.Schema Ecto.Type Ecto.ParameterizedType Ecto.Migration`)
	// These module-level macros neither define nor call a function by name.
	transparentMacros = Words("", "doctest defrecord defrecordp")
)

// Words returns the set of the names that are a prefix and one of the words.
func Words(prefix, words string) map[names.Name]bool {
	set := map[names.Name]bool{}
	for word := range strings.FieldsSeq(words) {
		set[names.Of(prefix+word)] = true
	}
	return set
}
