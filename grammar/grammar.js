// The annotations of the mapls dialect. All other text is opaque `code`, into
// which editors inject Elixir. src/scanner.c finds where annotations start and end.

const PRECEDENCE = { or: 1, and: 2, operator: 3, not: 4, postfix: 5 };

const NAME = /([a-z_]|[^\x00-\x7F])([a-zA-Z0-9_]|[^\x00-\x7F])*[?!]?/;
const ATOM_WORD = /([a-zA-Z_]|[^\x00-\x7F])([a-zA-Z0-9_@]|[^\x00-\x7F])*[?!]?/;
const QUOTED = /"([^"\\\r\n]|\\[^\r\n])*"/;
const ATOM_SYMBOLS = `
  + - * / ** ++ -- +++ --- ! ^ & @ = == != === !== =~ < > <= >= <> | || ||| && &&& ^^^ ~~~
  |> <<< >>> <<~ ~>> <~ ~> <~> <|> <- -> \\\\ . .. ... ..// % %{} {} <<>>
`.trim().split(/\s+/);

const commas = (rule) => seq(rule, repeat(seq(",", rule)));
const items = (rule) => optional(seq(commas(rule), optional(",")));

module.exports = grammar({
  name: "exm",

  externals: ($) => [$.code, $._type_word, $._def, $.marker, $._end, $._line_break, $.continuation, $._recovering],

  extras: ($) => [/[ \t]/, $.comment, $._line_break, $.continuation],

  word: ($) => $.identifier,

  rules: {
    // A lone _end is where the parser resumes after a broken annotation.
    source: ($) => repeat(choice($.code, seq($._declaration, $._end), seq($.annotation, $._end), $._end)),

    annotation: ($) => seq($.marker, choice($._declaration, $._scheme, $.question)),

    _declaration: ($) => choice($.type_declaration, $.signature),

    type_declaration: ($) =>
      seq(alias($._type_word, "type"), field("name", $.identifier), optional($.parameters), "=", field("type", $._scheme)),

    parameters: ($) => seq("(", items($.identifier), ")"),

    signature: ($) => seq(alias($._def, "def"), field("name", $.identifier), "::", field("type", $._scheme)),

    question: ($) => seq(field("left", $._scheme), choice("<:", "=="), field("right", $._scheme)),

    _scheme: ($) => choice($._type, $.for_all),

    for_all: ($) => seq($._type, "when", commas($.variable)),

    variable: ($) => prec.right(seq(field("name", $.identifier), optional(seq("<:", field("bound", $._type))))),

    _type: ($) =>
      choice(
        $.identifier, $.alias, $.atom, $.word_atom, $.string, $.integer, $.range,
        $.application, $.selection, $.lookup, $.negation, $.operation,
        $.group, $.function, $.tuple, $.list, $.map, $.struct,
      ),

    range: ($) => seq($.integer, "..", $.integer),

    application: ($) => seq(field("name", $.identifier), $.arguments),

    arguments: ($) => seq("(", items($._type), ")"),

    // `r.k`, and a type of another module: `Mod.t` or `Mod.t(a)`.
    selection: ($) =>
      prec(PRECEDENCE.postfix,
        seq($._type, ".", field("name", choice($.identifier, $.string)), optional($.arguments))),

    lookup: ($) => prec(PRECEDENCE.postfix, seq($._type, "[", $._type, "]")),

    negation: ($) => prec(PRECEDENCE.not, seq("not", $._type)),

    operation: ($) => {
      const level = (precedence, operator) =>
        prec.left(precedence, seq(field("left", $._type), field("operator", operator), field("right", $._type)));
      return choice(
        level(PRECEDENCE.or, "or"),
        level(PRECEDENCE.and, "and"),
        level(PRECEDENCE.operator, choice("+", "-", "++", "~")),
      );
    },

    group: ($) => seq("(", $._scheme, ")"),

    function: ($) => seq("(", items($._type), "->", field("result", $._type), ")"),

    tuple: ($) => seq("{", optional(seq(repeat(seq($._type, ",")), choice($._type, $.ellipsis), optional(","))), "}"),

    list: ($) =>
      seq("[", optional(seq(commas($._type), optional(choice(",", seq(",", $.ellipsis), $.tail)))), "]"),

    tail: ($) => seq("|", $._type),

    map: ($) => choice(seq("%<", items($._entry), ">"), seq("%{", items($._entry), "}")),

    struct: ($) => seq("%", field("name", choice($.alias, $.identifier, $.atom)), $.fields),

    fields: ($) => choice(seq("<", items($._entry), ">"), seq("{", items($._entry), "}")),

    _entry: ($) => choice($.field, $.ellipsis),

    field: ($) => seq(choice(field("key", $.key), seq(field("key", $._type), "=>")), field("value", $._type)),

    key: (_) => token(seq(choice(ATOM_WORD, QUOTED, ...ATOM_SYMBOLS), ":")),

    ellipsis: (_) => "...",

    identifier: (_) => NAME,

    alias: (_) => /(__MODULE__\.)?[A-Z][a-zA-Z0-9_]*(\.[A-Z][a-zA-Z0-9_]*)*/,

    atom: (_) => token(seq(":", choice(ATOM_WORD, QUOTED, "::", ...ATOM_SYMBOLS))),

    word_atom: (_) => choice("nil", "true", "false"),

    string: (_) => QUOTED,

    integer: (_) => /-?([0-9]+(_[0-9]+)*|0x[0-9a-fA-F]+(_[0-9a-fA-F]+)*|0o[0-7]+(_[0-7]+)*|0b[01]+(_[01]+)*)/,

    comment: (_) => /#[^\r\n]*/,
  },
});
