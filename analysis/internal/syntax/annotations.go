package syntax

// IsAnnotation reports whether the node declares a type or gives one, bare or in comments.
func (n Node) IsAnnotation() bool { return n.Kind() == TypeDeclaration || n.Kind() == Signature }

// Annotation is the bytes of a file that an annotation covers.
type Annotation struct {
	Start, End int
	Commented  bool
}

// Annotations lists those of a file in source order, even where no tree holds one.
func (f *File) Annotations() (all []Annotation) {
	var x lexer
	x.run(withUnixLineEnds(f.Text), f.Dialect, false)
	for _, t := range x.tokens {
		if t.kind == tokenAnnotation {
			all = append(all, Annotation{int(t.start), int(t.end), hasMarker(x.source(t))})
		}
	}
	return all
}
