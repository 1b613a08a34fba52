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

// BlockStart returns the index of the first do-block in a call's last argument, if bare
// keywords come before it, and else 0. To Elixir, `f a: 1 do ... end` has two arguments.
func (n Node) BlockStart() int {
	last := n.Arguments().Last()
	if last.Kind() != List || last.Children().Last().Kind() != Tuple || !last.Children().Last().At(0).Has(Member) {
		return 0
	}
	start := 0
	for !last.At(start).At(0).Has(Member) {
		start++
	}
	return start
}
