// Finds where annotations start and end, and skips the Elixir code between them.

#include "tree_sitter/parser.h"

#include <stdlib.h>
#include <string.h>

// The order is that of `externals` in grammar.js.
typedef enum { CODE, TYPE_WORD, DEF_WORD, MARKER, END, LINE_BREAK, CONTINUATION, RECOVERING } Token;

enum { MAX_INTERPOLATION_DEPTH = 64, MAX_WORD = 16 };

typedef struct {
  bool commented;  // the current annotation is written in `# ::` comments
  bool marker_due; // its next line has begun, and that line's marker is unread
  bool in_gap;     // this line is blank or a comment, and the annotation goes on after it
} Scanner;

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool accept(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  advance(lexer);
  return true;
}

static bool is_one_of(int32_t c, const char *set) { return c > 0 && c < 128 && strchr(set, c); }
static bool is_blank(int32_t c) { return c == ' ' || c == '\t'; }
static bool is_line_end(int32_t c) { return c == '\n' || c == '\r'; }
static bool is_space(int32_t c) { return is_blank(c) || is_line_end(c); }
static bool is_upper(int32_t c) { return c >= 'A' && c <= 'Z'; }
static bool is_letter(int32_t c) { return is_upper(c) || (c >= 'a' && c <= 'z'); }
static bool is_word(int32_t c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_' || c >= 128; }

static void skip_while(TSLexer *lexer, bool (*wanted)(int32_t)) {
  while (wanted(lexer->lookahead)) advance(lexer);
}

static void skip_line(TSLexer *lexer) {
  while (!lexer->eof(lexer) && !is_line_end(lexer->lookahead)) advance(lexer);
}

// read_word consumes a name and keeps its first letters.
static void read_word(TSLexer *lexer, char word[MAX_WORD]) {
  unsigned length = 0;
  for (; is_word(lexer->lookahead); advance(lexer)) {
    if (length + 1 < MAX_WORD) word[length++] = lexer->lookahead < 128 ? (char)lexer->lookahead : '_';
  }
  if (length > 0 && (accept(lexer, '?') || accept(lexer, '!'))) word[length - 1] = '?';
  word[length] = 0;
}

// Code

static void skip_token(TSLexer *lexer, unsigned depth);

static void skip_interpolation(TSLexer *lexer, unsigned depth) {
  for (unsigned braces = 1; braces > 0 && !lexer->eof(lexer); skip_token(lexer, depth + 1)) {
    if (lexer->lookahead == '{') braces++;
    if (lexer->lookahead == '}') braces--;
  }
}

// skip_quoted starts at the opening delimiter of a string, a heredoc or a sigil.
static void skip_quoted(TSLexer *lexer, bool interpolates, unsigned depth) {
  static const char openers[] = "([{<", closers[] = ")]}>";
  int32_t closer = lexer->lookahead;
  if (is_one_of(closer, openers)) closer = closers[strchr(openers, closer) - openers];
  advance(lexer);
  bool heredoc = is_one_of(closer, "\"'") && accept(lexer, closer);
  if (heredoc && !accept(lexer, closer)) return; // the string is empty
  while (!lexer->eof(lexer)) {
    int32_t c = lexer->lookahead;
    advance(lexer);
    if (c == '\\' && !is_line_end(lexer->lookahead)) {
      advance(lexer);
    } else if (c == '#' && interpolates && depth < MAX_INTERPOLATION_DEPTH && accept(lexer, '{')) {
      skip_interpolation(lexer, depth);
    } else if (c == closer && !heredoc) {
      return;
    } else if (heredoc && is_line_end(c)) {
      skip_while(lexer, is_blank);
      if (accept(lexer, closer) && accept(lexer, closer) && accept(lexer, closer)) return;
    }
  }
}

static void skip_token(TSLexer *lexer, unsigned depth) {
  char word[MAX_WORD];
  int32_t c = lexer->lookahead;
  if (c == '"' || c == '\'') {
    skip_quoted(lexer, true, depth);
  } else if (c == '#') {
    skip_line(lexer);
  } else if (is_word(c)) {
    read_word(lexer, word);
  } else if (accept(lexer, '?')) {
    accept(lexer, '\\');
    advance(lexer);
  } else if (accept(lexer, '~')) {
    if (!is_letter(lexer->lookahead)) return;
    bool interpolates = !is_upper(lexer->lookahead);
    skip_while(lexer, is_word);
    if (is_one_of(lexer->lookahead, "\"'([{<|/")) skip_quoted(lexer, interpolates, depth);
  } else {
    advance(lexer);
  }
}

// The start of an annotation

// read_marker starts at a `#`.
static bool read_marker(TSLexer *lexer) {
  return accept(lexer, '#') && accept(lexer, ' ') && accept(lexer, ':') && accept(lexer, ':') &&
         (is_space(lexer->lookahead) || lexer->eof(lexer));
}

static bool is_parameter(int32_t c) { return is_word(c) || is_blank(c) || c == ','; }

// read_head says whether a declaration follows the word. It consumes nothing
// that could open a string or a comment.
static Token read_head(TSLexer *lexer, const char *word) {
  bool is_type = !strcmp(word, "type");
  if (!is_type && strcmp(word, "def") && strcmp(word, "defp")) return CODE;
  if (!is_blank(lexer->lookahead)) return CODE;
  skip_while(lexer, is_blank);
  if (!is_word(lexer->lookahead)) return CODE;
  char name[MAX_WORD];
  read_word(lexer, name);
  if (is_type && accept(lexer, '(')) {
    skip_while(lexer, is_parameter);
    if (!accept(lexer, ')')) return CODE;
  }
  skip_while(lexer, is_blank);
  if (is_line_end(lexer->lookahead) && is_type) return TYPE_WORD; // `=` may start the next line
  if (is_type) return accept(lexer, '=') && !is_one_of(lexer->lookahead, "=~>") ? TYPE_WORD : CODE;
  return accept(lexer, ':') && accept(lexer, ':') ? DEF_WORD : CODE;
}

// read_start says what a line starts with. With `first`, the token ends after
// the marker or the keyword.
static Token read_start(TSLexer *lexer, bool first) {
  if (lexer->lookahead == '#') {
    bool found = read_marker(lexer);
    if (first) lexer->mark_end(lexer);
    if (!found) skip_line(lexer);
    return found ? MARKER : CODE;
  }
  char word[MAX_WORD];
  read_word(lexer, word);
  if (first) lexer->mark_end(lexer);
  return read_head(lexer, word);
}

// scan_outside reads the first token of an annotation, or all the code before one.
static bool scan_outside(Scanner *scanner, TSLexer *lexer) {
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (lexer->eof(lexer)) return false;
  lexer->result_symbol = read_start(lexer, true);
  scanner->commented = lexer->result_symbol == MARKER;
  if (lexer->result_symbol != CODE) return true;
  do {
    while (!lexer->eof(lexer) && !is_line_end(lexer->lookahead)) skip_token(lexer, 0);
    skip_while(lexer, is_line_end);
    lexer->mark_end(lexer);
    skip_while(lexer, is_blank);
  } while (!lexer->eof(lexer) && read_start(lexer, false) == CODE);
  return true;
}

// The end of an annotation

typedef enum { OPERATOR_LINE, TYPE_LINE, FOREIGN_LINE } Line;

// read_line says whether the next line must, may or cannot continue an annotation.
static Line read_line(TSLexer *lexer) {
  if (lexer->eof(lexer) || lexer->lookahead == '@') return FOREIGN_LINE;
  if (is_one_of(lexer->lookahead, "+=|")) return OPERATOR_LINE;
  if (accept(lexer, '-') || accept(lexer, '~')) {
    return is_one_of(lexer->lookahead, " \t:") ? OPERATOR_LINE : TYPE_LINE;
  }
  if (accept(lexer, '<') || accept(lexer, ':')) return lexer->lookahead == ':' ? OPERATOR_LINE : TYPE_LINE;
  char word[MAX_WORD];
  read_word(lexer, word);
  if (lexer->lookahead == ':') return TYPE_LINE;
  if (!strcmp(word, "or") || !strcmp(word, "and") || !strcmp(word, "when")) return OPERATOR_LINE;
  if (!strcmp(word, "end") || !strcmp(word, "def") || !strcmp(word, "defp") || !strcmp(word, "defmodule")) {
    return FOREIGN_LINE;
  }
  return read_head(lexer, word) == CODE ? TYPE_LINE : FOREIGN_LINE;
}

// skip_comments moves to the next line that is neither blank nor a plain
// comment, and returns false if that is an annotation.
static bool skip_comments(TSLexer *lexer) {
  for (skip_while(lexer, is_space); lexer->lookahead == '#'; skip_while(lexer, is_space)) {
    if (read_marker(lexer)) return false;
    skip_line(lexer);
  }
  return true;
}

// read_line_end reads a line end that either ends the annotation or lies inside it.
static Token read_line_end(Scanner *scanner, TSLexer *lexer, bool complete) {
  accept(lexer, '\r');
  accept(lexer, '\n');
  lexer->mark_end(lexer);
  skip_while(lexer, is_blank);
  bool settled = scanner->in_gap; // looking ahead from each line of a gap would be quadratic
  scanner->in_gap = !scanner->commented && (lexer->lookahead == '#' || is_line_end(lexer->lookahead));
  if (settled) return LINE_BREAK;
  Line line = FOREIGN_LINE;
  if (scanner->commented ? read_marker(lexer) : skip_comments(lexer)) {
    skip_while(lexer, is_blank);
    line = read_line(lexer);
  }
  if (line == OPERATOR_LINE || (line == TYPE_LINE && !complete)) return LINE_BREAK;
  scanner->in_gap = false;
  return END;
}

// scan_inside reads what the generated lexer cannot decide within an annotation.
static bool scan_inside(Scanner *scanner, TSLexer *lexer, const bool *valid) {
  while (is_blank(lexer->lookahead)) lexer->advance(lexer, true);
  if (lexer->eof(lexer)) {
    lexer->result_symbol = END;
    return valid[END] && !valid[RECOVERING];
  }
  if (is_line_end(lexer->lookahead)) {
    lexer->result_symbol = read_line_end(scanner, lexer, valid[END]);
    scanner->marker_due = scanner->commented && lexer->result_symbol == LINE_BREAK;
    return true;
  }
  if (scanner->marker_due) {
    scanner->marker_due = false;
    lexer->result_symbol = CONTINUATION;
    return read_marker(lexer);
  }
  if (!valid[TYPE_WORD] || valid[RECOVERING] || lexer->lookahead == '#') return false;
  lexer->result_symbol = read_start(lexer, true);
  return lexer->result_symbol != CODE;
}

bool tree_sitter_exm_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  Scanner *scanner = payload;
  bool outside = valid[CODE] && !valid[RECOVERING];
  return outside ? scan_outside(scanner, lexer) : scan_inside(scanner, lexer, valid);
}

void *tree_sitter_exm_external_scanner_create(void) { return calloc(1, sizeof(Scanner)); }

void tree_sitter_exm_external_scanner_destroy(void *payload) { free(payload); }

unsigned tree_sitter_exm_external_scanner_serialize(void *payload, char *buffer) {
  memcpy(buffer, payload, sizeof(Scanner));
  return sizeof(Scanner);
}

void tree_sitter_exm_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  *(Scanner *)payload = (Scanner){0};
  if (length == sizeof(Scanner)) memcpy(payload, buffer, length);
}
