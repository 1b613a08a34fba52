#include "flatten.h"

#include <stdbool.h>

// The part of tree-sitter's public interface that is used here. The Go binding
// links the runtime, but cgo cannot include a header of another module.
typedef struct {
  uint32_t context[4];
  const void *id, *tree;
} TSNode;

typedef struct {
  const void *tree, *id;
  uint32_t context[3];
} TSTreeCursor;

TSNode ts_tree_root_node(const void *);
uint16_t ts_node_symbol(TSNode);
uint32_t ts_node_start_byte(TSNode);
uint32_t ts_node_end_byte(TSNode);
bool ts_node_has_error(TSNode);
bool ts_node_is_missing(TSNode);
TSTreeCursor ts_tree_cursor_new(TSNode);
void ts_tree_cursor_delete(TSTreeCursor *);
TSNode ts_tree_cursor_current_node(const TSTreeCursor *);
bool ts_tree_cursor_goto_first_child(TSTreeCursor *);
bool ts_tree_cursor_goto_next_sibling(TSTreeCursor *);
bool ts_tree_cursor_goto_parent(TSTreeCursor *);

static uint8_t class_of(TSNode node, const uint8_t *classes, bool faulty) {
  uint16_t symbol = ts_node_symbol(node);
  if (symbol == UINT16_MAX) return MAPLS_ERROR;
  if (faulty && ts_node_is_missing(node)) return MAPLS_ABSENT;
  return classes[symbol];
}

// The walk needs no stack, so no depth can overflow one: while a node is open,
// its next field holds the index of its parent.
static uint32_t walk(TSTreeCursor *cursor, const uint8_t *classes, MaplsNode *out,
                     uint32_t capacity, bool faulty) {
  uint32_t count = 0, parent = 0;
  for (;;) {
    TSNode node = ts_tree_cursor_current_node(cursor);
    uint8_t class = class_of(node, classes, faulty);
    if (class != 0) {
      if (count == capacity) return 0;
      uint32_t index = count++;
      out[index] = (MaplsNode){ts_node_start_byte(node), ts_node_end_byte(node), count,
                               class & ~MAPLS_LEAF};
      if (!(class & MAPLS_LEAF) && ts_tree_cursor_goto_first_child(cursor)) {
        out[index].next = parent;
        parent = index;
        continue;
      }
    }
    while (!ts_tree_cursor_goto_next_sibling(cursor)) {
      if (!ts_tree_cursor_goto_parent(cursor)) return count;
      uint32_t closed = parent;
      parent = out[closed].next;
      out[closed].next = count;
    }
  }
}

uint32_t mapls_flatten(const void *tree, const uint8_t *classes, MaplsNode *out,
                       uint32_t capacity, uint8_t *faulty) {
  TSNode root = ts_tree_root_node(tree);
  TSTreeCursor cursor = ts_tree_cursor_new(root);
  *faulty = ts_node_has_error(root);
  uint32_t count = walk(&cursor, classes, out, capacity, *faulty);
  ts_tree_cursor_delete(&cursor);
  return count;
}
