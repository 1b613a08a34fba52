package server

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// requiredParams says what the protocol wants of the members of initialize that are not optional.
var requiredParams = map[string]string{
	"processId":    "an integer or null",
	"rootUri":      "a URI or null",
	"capabilities": "an object",
}

// deepestParam is past any depth that the protocol describes.
const deepestParam = 12

// initializeLeniently does without the optional members that are malformed, such as
// the [] that Lua and Emacs Lisp write for an empty object.
func (s *session) initializeLeniently(_ context.Context, raw []byte) (any, error) {
	params, skipped, err := decodeInitializeParams(raw)
	if err != nil {
		return nil, invalidParams(err)
	}
	for _, path := range skipped {
		s.log.Warn("skipped a malformed member of initialize", zap.String("member", path))
	}
	return s.initialize(params), nil
}

// decodeInitializeParams also returns the JSON paths of what it left out.
func decodeInitializeParams(raw []byte) (params *protocol.InitializeParams, skipped []string, err error) {
	var members map[string]json.RawMessage
	if json.Unmarshal(raw, &members) != nil {
		return nil, nil, errors.New("those of initialize must be an object")
	}
	var sieve paramSieve
	sound := sieve.members(paramPlace{}, members)
	for _, path := range sieve.skipped {
		// An empty table of capabilities can only mean that there are none.
		if wanted, required := requiredParams[path]; required && (path != "capabilities" || !isEmptyArray(members[path])) {
			return nil, nil, fmt.Errorf("%s must be %s, not %.60s", path, wanted, members[path])
		}
	}
	params = new(protocol.InitializeParams)
	return params, sieve.skipped, protocol.Unmarshal(sound, params)
}

func isEmptyArray(value json.RawMessage) bool {
	var elements []json.RawMessage
	return json.Unmarshal(value, &elements) == nil && len(elements) == 0
}

// paramPlace is a place in the parameters: its JSON path, and the text around a value that stands alone there.
type paramPlace struct {
	path, before, after string
}

func (p paramPlace) member(name string) paramPlace {
	return paramPlace{strings.TrimPrefix(p.path+"."+name, "."), p.before + "{" + quoteJSON(name) + ":", "}" + p.after}
}

func (p paramPlace) element(index int) paramPlace {
	return paramPlace{fmt.Sprintf("%s[%d]", p.path, index), p.before + "[", "]" + p.after}
}

// takes asks the decoder, which knows every member's type, but whose errors give only an offset.
func (p paramPlace) takes(value []byte) bool {
	return protocol.Unmarshal([]byte(p.before+string(value)+p.after), new(protocol.InitializeParams)) == nil
}

func quoteJSON(text string) string {
	quoted, _ := json.Marshal(text) // any string has an encoding
	return string(quoted)
}

// paramSieve removes the smallest parts that keep parameters from decoding.
type paramSieve struct {
	skipped []string
}

// sift returns what is sound of a value, or nil.
func (s *paramSieve) sift(at paramPlace, value json.RawMessage) json.RawMessage {
	var members map[string]json.RawMessage
	var elements []json.RawMessage
	switch {
	case at.takes(value):
		return value
	case len(at.after) > deepestParam: // it has a bracket for each level
	case at.takes([]byte("{}")) && json.Unmarshal(value, &members) == nil:
		return s.members(at, members)
	case at.takes([]byte("[]")) && json.Unmarshal(value, &elements) == nil:
		return s.elements(at, elements)
	}
	s.skipped = append(s.skipped, at.path)
	return nil
}

func (s *paramSieve) members(at paramPlace, members map[string]json.RawMessage) json.RawMessage {
	var kept [][]byte
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if sound := s.sift(at.member(name), members[name]); sound != nil {
			kept = append(kept, fmt.Appendf(nil, "%s:%s", quoteJSON(name), sound))
		}
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(kept, []byte(",")))
}

func (s *paramSieve) elements(at paramPlace, elements []json.RawMessage) json.RawMessage {
	var kept [][]byte
	for i, element := range elements {
		if sound := s.sift(at.element(i), element); sound != nil {
			kept = append(kept, sound)
		}
	}
	return fmt.Appendf(nil, "[%s]", bytes.Join(kept, []byte(",")))
}
