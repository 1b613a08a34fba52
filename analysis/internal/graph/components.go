// Package graph orders the nodes of a directed graph.
package graph

import "math"

// Components returns the strongly connected components that the roots reach, each after
// those that it points to. successors appends those of a node to a slice.
//
// It is Tarjan's algorithm, with its own stack so that no chain of calls is too deep.
func Components[N comparable](roots []N, successors func(to []N, of N) []N) (components [][]N) {
	// A visit's successors are the end of edges, from first on. Its node is open[base].
	type visit struct{ first, next, base, low int }
	const closed = math.MaxInt
	var path []visit
	var open, edges []N
	members := make([]N, 0, len(roots))
	position := make(map[N]int, len(roots)) // in open, or closed
	enter := func(n N) {
		path = append(path, visit{first: len(edges), next: len(edges), base: len(open), low: len(open)})
		position[n] = len(open)
		open, edges = append(open, n), successors(edges, n)
	}
	for _, root := range roots {
		if _, met := position[root]; !met {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.next < len(edges) {
				to := edges[top.next]
				top.next++
				if at, met := position[to]; met {
					top.low = min(top.low, at)
				} else {
					enter(to)
				}
				continue
			}
			if path, edges = path[:len(path)-1], edges[:top.first]; top.low < top.base {
				path[len(path)-1].low = min(path[len(path)-1].low, top.low)
				continue
			}
			start := len(members)
			members, open = append(members, open[top.base:]...), open[:top.base]
			for _, member := range members[start:] {
				position[member] = closed
			}
			components = append(components, members[start:len(members):len(members)])
		}
	}
	return components
}
