; A later pattern overrides an earlier one.

(identifier) @type

((identifier) @type.builtin
  (#any-of? @type.builtin
    "atom" "binary" "bitstring" "boolean" "dynamic" "float" "function" "if_set" "integer" "list" "map"
    "non_empty_list" "none" "not_set" "number" "pid" "port" "reference" "string" "struct" "term" "tuple"))

(field
  key: (application
    name: (identifier) @keyword.modifier
    (#any-of? @keyword.modifier "optional" "required")))

(type_declaration
  name: (identifier) @type.definition)

(signature
  name: (identifier) @function)

(parameters
  (identifier) @variable.parameter)

(variable
  name: (identifier) @variable.parameter)

(alias) @module

[(atom) (key)] @string.special.symbol

(word_atom) @constant.builtin

(string) @string

(integer) @number

(comment) @comment

"type" @keyword.type

"def" @keyword.function

["or" "and" "not" "when"] @keyword.operator

["=" "::" "<:" "==" "=>" "->" "+" "-" "++" "~" ".." "|"] @operator

["(" ")" "[" "]" "{" "}" "%<" "%{" "%" "<" ">"] @punctuation.bracket

["," "."] @punctuation.delimiter

[(marker) (continuation) (ellipsis)] @punctuation.special
