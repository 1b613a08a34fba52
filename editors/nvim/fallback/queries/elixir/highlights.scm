; Plain highlighting for people with no Elixir parser of their own. A later pattern wins.

(identifier) @variable
(alias) @module
(comment) @comment
[(string) (charlist) (sigil)] @string
(escape_sequence) @string.escape
(interpolation ["#{" "}"] @punctuation.special)
[(integer) (float) (char)] @number
[(boolean) (nil)] @constant.builtin
[(atom) (quoted_atom)] @string.special.symbol
[(keyword) (quoted_keyword)] @property

["(" ")" "[" "]" "{" "}" "<<" ">>" "%"] @punctuation.bracket
["," ";"] @punctuation.delimiter
(binary_operator operator: _ @operator)
(unary_operator operator: _ @operator)
(stab_clause operator: _ @operator)
["do" "end" "fn" "else" "rescue" "catch" "after" "when" "and" "or" "not" "in"] @keyword

(call target: (identifier) @function.call)
(call target: (dot right: (identifier) @property))
(call target: (dot left: [(alias) (atom)] right: (identifier) @function.call))

(call
  target: (identifier) @keyword
  (#any-of? @keyword
    "def" "defp" "defmacro" "defmacrop" "defguard" "defguardp" "defdelegate" "defmodule" "defstruct"
    "defexception" "defprotocol" "defimpl" "defoverridable" "alias" "import" "require" "use"
    "case" "cond" "if" "unless" "with" "for" "try" "receive" "raise" "quote" "unquote"))

(unary_operator
  operator: "@" @attribute
  operand: [(identifier) @attribute (call target: (identifier) @attribute)])
