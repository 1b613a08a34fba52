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
