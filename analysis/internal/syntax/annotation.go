package syntax

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"mapls/grammar"
)

// The classes of the annotation grammar's symbols that the Elixir grammar lacks.
const (
	rawAnnotation class = iota + rawFn + 1
	rawTypeDeclaration
	rawSignature
	rawQuestion
	rawForAll
	rawVariable
	rawSelection
	rawFunction
	rawEllipsis
	rawTail
)

var annotationLanguage = sync.OnceValue(func() *language {
	tokens := map[string]class{}
	for text := range strings.FieldsSeq("or and + - ++ ~ .. <: ==") {
		tokens[text] = rawOperator | leaf
	}
	return newLanguage(grammar.Language(), map[string]class{
		"source": rawSource, "annotation": rawAnnotation, "type_declaration": rawTypeDeclaration,
		"parameters": rawArguments, "signature": rawSignature, "question": rawQuestion, "for_all": rawForAll,
		"variable": rawVariable, "range": rawBinary, "application": rawCall, "arguments": rawArguments,
		"selection": rawSelection, "lookup": rawAccess, "negation": rawUnary, "operation": rawBinary,
		"group": rawBlock, "function": rawFunction, "tuple": rawTuple, "list": rawList, "tail": rawTail,
		"map": rawMap, "struct": rawStruct, "fields": rawMap, "field": rawPair, "key": rawKeyword,
		"ellipsis": rawEllipsis | leaf, "identifier": rawIdentifier, "alias": rawAlias, "atom": rawAtom,
		"word_atom": rawWord | leaf, "string": rawString, "integer": rawInteger, "code": rawError,
	}, tokens)
})

// ParseQuestion parses a type, `A <: B` or `A == B`. The root is a type or a
// Question, and offsets are those of text.
func ParseQuestion(text string) (*Tree, error) {
	if len(text) > MaxFileSize {
		return nil, fmt.Errorf("the question is longer than %d MB", MaxFileSize>>20)
	}
	p := acquire(Language{}, nil)
	defer p.release()
	const prefix = marker + " "
	line := prefix + strings.NewReplacer("\n", " ", "\r", " ").Replace(text)
	l, problem := p.readAnnotation(line)
	if problem != nil {
		return nil, errors.New(problem.Message)
	}
	const root = 2 // inside the source and the annotation
	if l.class(root) == rawTypeDeclaration || l.class(root) == rawSignature {
		return nil, errors.New("expected a type, got a declaration")
	}
	l.typeExpression(root)
	tree := l.finish()
	if l.tooDeep {
		return nil, errors.New(l.problems[0].Message)
	}
	tree.Hash = hashText(text)
	tree.moveOffsets(func(offset uint32) uint32 { return offset - uint32(len(prefix)) })
	return tree, nil
}

// annotation parses one annotation. A broken one keeps its name if it has one.
func (p *parser) annotation(text string) (*Tree, []Problem) {
	l, problem := p.readAnnotation(text)
	if problem == nil && l.class(2) == rawQuestion {
		operator := l.raw[l.after(3)]
		problem = unexpected(text, int(operator.start), int(operator.end))
	}
	if problem != nil {
		p.brokenAnnotation(text)
		tree := p.finish()
		tree.Broken = true
		return tree, []Problem{*problem}
	}
	l.annotation(1)
	return l.finish(), l.problems
}

// readAnnotation returns the annotation's flat tree, or its first mistake.
func (p *parser) readAnnotation(text string) (*typeLowering, *Problem) {
	if p.annotations == nil {
		p.annotations = newReader(annotationLanguage())
	}
	raw, clean := p.annotations.reread(text, p.memory.annotation())
	if raw == nil {
		problem := timeProblem(0)
		return nil, &problem
	}
	// Anything after the first annotation is a mistake too.
	if clean && len(raw) > 2 && raw[1].class != rawError && int(raw[1].next) == len(raw) {
		return &typeLowering{builder: &p.builder, rawTree: rawTree{text, raw}}, nil
	}
	return nil, annotationMistake(text, raw)
}

// brokenAnnotation pushes a declaration whose type is Unknown.
func (p *parser) brokenAnnotation(text string) {
	n, content := node{kind: Signature, end: uint32(len(text))}, 0
	if hasMarker(text) {
		n.flags, content = Commented, skipBlanks(text, len(marker))
	}
	h, named := readHead(text, content)
	if named {
		name := node{kind: Atom, flags: Member, start: uint32(h.nameStart), end: uint32(h.nameEnd)}
		p.pushLiteral(name, normalise(text[h.nameStart:h.nameEnd]))
		n.name, content = p.top().name, h.end
	} else {
		p.push(node{})
	}
	if named && h.isType {
		n.kind = TypeDeclaration
		for at := h.nameEnd; at < h.end; at++ {
			if end := wordEnd(text, at); end > at {
				p.push(node{kind: Var, name: p.name(normalise(text[at:end])), start: uint32(at), end: uint32(end)})
				at = end
			}
		}
		p.reduce(1, node{kind: List, start: uint32(h.nameEnd), end: uint32(h.end)})
	}
	p.push(node{kind: Unknown, start: uint32(content), end: n.end})
	p.reduce(0, n)
}
