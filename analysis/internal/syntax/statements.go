package syntax

// Statements returns the expressions of a Block, or else the node alone.
func Statements(body Node) []Node {
	if body.Kind() == Missing {
		return nil
	}
	if body.Kind() != Block {
		return []Node{body}
	}
	statements := make([]Node, body.Len())
	for i := range statements {
		statements[i] = body.At(i)
	}
	return statements
}
