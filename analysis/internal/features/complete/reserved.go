package complete

import "strings"

// A reserved word is offered so that it matches itself. Were it missing, an editor
// would select a name with the same letters, and Enter would make `end` into `extend`.
var (
	reservedInTypes = []string{"nil", "true", "false", "when", "and", "or", "not"}
	reservedInCode  = append([]string{"do", "end", "fn", "else", "rescue", "catch", "after", "in"}, reservedInTypes...)
)

// reserved returns the words that begin as the one at the cursor does.
func (c *cursor) reserved(words []string) (items []Item) {
	for _, word := range words {
		if c.start < c.offset && strings.HasPrefix(word, c.text[c.start:c.offset]) {
			items = append(items, c.item(Keyword, word))
		}
	}
	return items
}
