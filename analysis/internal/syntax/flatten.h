#ifndef MAPLS_FLATTEN_H
#define MAPLS_FLATTEN_H

#include <stdint.h>

// A class says what to do with the nodes of one grammar symbol. Class 0 drops
// them, and the MAPLS_LEAF bit drops their children.
enum { MAPLS_ERROR = 1, MAPLS_ABSENT = 2, MAPLS_LEAF = 128 };

// The layout must match rawNode in sitter.go.
typedef struct {
  uint32_t start, end;
  uint32_t next;
  uint32_t class;
} MaplsNode;

// mapls_flatten writes a tree's nodes in preorder and returns their number, or
// 0 if they outnumber capacity. It sets *faulty if the tree holds an error.
uint32_t mapls_flatten(const void *tree, const uint8_t *classes, MaplsNode *out,
                       uint32_t capacity, uint8_t *faulty);

#endif
