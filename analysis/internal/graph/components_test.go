package graph

import (
	"reflect"
	"testing"
)

func TestComponentsComeAfterThoseTheyPointTo(t *testing.T) {
	// 1 and 2 form a cycle. 4 points into a finished component, and 5 is out of reach.
	edges := map[int][]int{0: {1, 4}, 1: {2}, 2: {3, 1}, 3: {3}, 4: {2}, 5: {0}}
	got := Components([]int{0, 2}, func(to []int, of int) []int { return append(to, edges[of]...) })
	if want := [][]int{{3}, {1, 2}, {4}, {0}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
