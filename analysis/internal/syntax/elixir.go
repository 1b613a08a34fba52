package syntax

import (
	"strings"
	"sync"

	"mapls/analysis/internal/names"

	"github.com/smacker/go-tree-sitter/elixir"
)

// The classes of the Elixir grammar's symbols.
const (
	rawSource class = iota + rawAbsent + 1
	rawOperator
	rawIdentifier
	rawOperatorName
	rawAlias
	rawInteger
	rawFloat
	rawChar
	rawWord // true, false, nil
	rawAtom
	rawQuotedAtom
	rawKeyword
	rawQuotedKeyword
	rawString
	rawCharlist
	rawInterpolation
	rawSigil
	rawSigilName
	rawSigilModifiers
	rawKeywords
	rawPair
	rawList
	rawTuple
	rawBits
	rawMap
	rawMapContent
	rawStruct
	rawUnary
	rawBinary
	rawDot
	rawCall
	rawArguments
	rawDo
	rawSection // else, rescue, catch, after
	rawAccess
	rawBlock
	rawClause
	rawBody
	rawFn
)

var elixirLanguage = sync.OnceValue(func() *language {
	tokens := map[string]class{"not in": rawOperator}
	for text := range strings.FieldsSeq(`< > | / .. & + - ! ^ ~~~ not @ <- \\ when :: => = || ||| or && &&& and
		== != =~ === !== <= >= |> <<< >>> <<~ ~>> <~ ~> <~> <|> in ^^^ // ++ -- +++ --- <> * **`) {
		tokens[text] = rawOperator | leaf
	}
	return newLanguage(elixir.GetLanguage(), map[string]class{
		"source": rawSource, "identifier": rawIdentifier | leaf, "operator_identifier": rawOperatorName | leaf,
		"alias": rawAlias | leaf, "integer": rawInteger | leaf, "float": rawFloat | leaf, "char": rawChar | leaf,
		"boolean": rawWord | leaf, "nil": rawWord | leaf, "atom": rawAtom | leaf, "quoted_atom": rawQuotedAtom,
		"keyword": rawKeyword | leaf, "quoted_keyword": rawQuotedKeyword, "string": rawString,
		"charlist": rawCharlist, "interpolation": rawInterpolation, "sigil": rawSigil,
		"sigil_name": rawSigilName, "sigil_modifiers": rawSigilModifiers, "keywords": rawKeywords,
		"pair": rawPair, "list": rawList, "tuple": rawTuple, "bitstring": rawBits, "map": rawMap,
		"map_content": rawMapContent, "struct": rawStruct, "unary_operator": rawUnary,
		"binary_operator": rawBinary, "dot": rawDot, "call": rawCall, "arguments": rawArguments,
		"do_block": rawDo, "else_block": rawSection, "rescue_block": rawSection, "catch_block": rawSection,
		"after_block": rawSection, "access_call": rawAccess, "block": rawBlock, "stab_clause": rawClause,
		"body": rawBody, "anonymous_function": rawFn,
	}, tokens)
})

var operatorTexts = [...]string{
	OpMatch: "=", OpPin: "^", OpWhen: "when", OpGenerator: "<-", OpDefault: `\\`, OpType: "::", OpBar: "|",
	OpAnd: "and", OpOr: "or", OpNot: "not", OpAndAlso: "&&", OpOrElse: "||", OpBang: "!", OpEqual: "==",
	OpNotEqual: "!=", OpIdentical: "===", OpNotIdentical: "!==", OpLess: "<", OpLessEqual: "<=",
	OpGreater: ">", OpGreaterEqual: ">=", OpRegexMatch: "=~", OpIn: "in", OpPlus: "+", OpMinus: "-",
	OpTimes: "*", OpDivide: "/", OpPower: "**", OpAppend: "++", OpSubtract: "--", OpConcat: "<>",
	OpRange: "..", OpStep: "//", OpRetract: "~", OpSubtype: "<:",
}

var operators = func() map[string]Op {
	byText := make(map[string]Op, len(operatorTexts))
	for op, text := range operatorTexts {
		byText[text] = Op(op)
	}
	return byText
}()

var operatorNames = func() (all [len(operatorTexts)]names.Name) {
	for op, text := range operatorTexts {
		all[op] = names.Of(text)
	}
	return all
}()

// isDefinition reports whether a call of that name defines something.
func isDefinition(name string) bool {
	switch name {
	case "def", "defp", "defmacro", "defmacrop", "defguard", "defguardp", "defdelegate",
		"defstruct", "defexception", "defn", "defnp":
		return true
	}
	return false
}

func isModuleDefinition(name string) bool {
	return name == "defmodule" || name == "defimpl" || name == "defprotocol"
}

// isReserved reports whether a word can name no variable. The grammar takes
// such a word for one wherever its keyword does not fit.
func isReserved(word string) bool {
	switch word {
	case "do", "end", "fn", "else", "rescue", "catch", "after", "when", "and", "or", "in":
		return true
	}
	return false
}
