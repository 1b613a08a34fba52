package flow

import "slices"

// groups returns the receivers in strongly connected components, callers first. It is
// Tarjan's algorithm, with its own stack so that no chain of calls is too deep.
func (s *solver) groups() (groups [][]*node) {
	type visit struct {
		*node
		next, base int
	}
	var path []visit
	var open []*node
	count := 0
	enter := func(n *node) {
		count++
		n.order, n.low, n.open = count, count, true
		path, open = append(path, visit{node: n, base: len(open)}), append(open, n)
	}
	for _, root := range s.nodes {
		if root.receives && root.order == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.next < len(top.callees) {
				callee := top.callees[top.next]
				if top.next++; callee.order == 0 {
					enter(callee)
				} else if callee.open {
					top.low = min(top.low, callee.order)
				}
				continue
			}
			if path = path[:len(path)-1]; top.low < top.order {
				path[len(path)-1].low = min(path[len(path)-1].low, top.low)
				continue
			}
			group := slices.Clone(open[top.base:])
			for _, n := range group {
				n.open = false
			}
			groups, open = append(groups, group), open[:top.base]
		}
	}
	slices.Reverse(groups)
	return groups
}
