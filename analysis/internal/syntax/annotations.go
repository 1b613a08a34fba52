package syntax

import (
	"cmp"
	"slices"
)

// IsAnnotation reports whether the node declares a type or gives one, bare or in comments.
func (n Node) IsAnnotation() bool { return n.Kind() == TypeDeclaration || n.Kind() == Signature }

// Annotation is an annotation with the bytes of the file that it covers.
type Annotation struct {
	Node
	From, To int
}

// Annotations lists those of a file at any depth, in source order.
func (f *File) Annotations() []Annotation {
	all := appendAnnotations(nil, f.Items)
	slices.SortFunc(all, func(a, b Annotation) int { return cmp.Compare(a.From, b.From) })
	return all
}

func appendAnnotations(all []Annotation, items []Item) []Annotation {
	for _, item := range items {
		for n := range item.Tree.All() {
			if n.IsAnnotation() {
				all = append(all, Annotation{n, item.Start + n.Start(), item.Start + n.End()})
			}
		}
		all = appendAnnotations(all, item.Body)
	}
	return all
}
