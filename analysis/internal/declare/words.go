package declare

import (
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
	nameDefexception  = names.Of("defexception")
	nameDefstruct     = names.Of("defstruct")
	nameDefimpl       = names.Of("defimpl")
	nameDefmodule     = names.Of("defmodule")
	nameDefprotocol   = names.Of("defprotocol")
	nameDo            = names.Of("do")
	nameElixir        = names.Of("Elixir")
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
	nameT             = names.Of("t")
	nameSuper         = names.Of("super")
	nameUnquote       = names.Of("unquote")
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

var moduleModule = names.Module("Module")

var (
	typeAttributes = names.Words("type typep opaque")
	// These say nothing about values, and their arguments may not be code.
	inertAttributes = names.Words(`doc moduledoc typedoc shortdoc deprecated since macrocallback optional_callbacks
		compile dialyzer derive external_resource after_compile after_verify on_definition on_load file nifs`)
	// AttributeWriters are the functions of Module that change an attribute.
	AttributeWriters = names.Words("put_attribute delete_attribute register_attribute")
)
