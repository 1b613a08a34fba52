package declare

// Conditional says whether the module may go undefined, because it stands in an
// `if`, or in any other block that is not a module's.
func (m *Module) Conditional() bool {
	for s := m.Statement; s != nil; s = s.container {
		name := s.Tree.Root().Name()
		if s != m.Statement && name != nameDefmodule && name != nameDefprotocol && name != nameDefimpl {
			return true
		}
	}
	return false
}

// Container returns the module or the block that holds the statement. It is nil at a file's top level.
func (s *Statement) Container() *Statement { return s.container }

// Inside reports whether a container holds the statement, at any depth.
func (s *Statement) Inside(container *Statement) bool {
	for s != nil && s != container {
		s = s.container
	}
	return s != nil
}
