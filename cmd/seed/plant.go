package main

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// wrongKey is a site, and what was written there.
type wrongKey struct {
	site
	path, written string
}

// plant rewrites each seeded file from its first text, so no trial sees the keys of the last.
func (p *project) plant(t trial, seed uint64) (all []wrongKey, err error) {
	for i := range p.files {
		file := &p.files[i]
		wrongKeys := p.choose(file, t, seed)
		if err := os.WriteFile(filepath.Join(p.root, file.path), []byte(rewrite(file.text, wrongKeys)), 0o644); err != nil {
			return nil, err
		}
		all = append(all, wrongKeys...)
	}
	return all, nil
}

// choose picks one site of each clause. A clause draws its own numbers, so that slips
// and swaps fall on the same sites, and other files do not move them.
func (p *project) choose(file *sourceFile, t trial, seed uint64) (wrongKeys []wrongKey) {
	for i, c := range file.clauses {
		sites := c[t.kind.name]
		if len(sites) == 0 {
			continue
		}
		place := fnv.New64a()
		_, _ = fmt.Fprintln(place, file.path, i, t.kind.name) // a hash never fails
		random := rand.New(rand.NewPCG(seed, place.Sum64()))
		s := sites[random.IntN(len(sites))]
		if written := t.mistake.replace(s.key, file, p, random); written != "" {
			wrongKeys = append(wrongKeys, wrongKey{s, file.path, written})
		}
	}
	return wrongKeys
}

// rewrite needs the keys in the order of the text.
func rewrite(text string, wrongKeys []wrongKey) string {
	var out strings.Builder
	done := 0
	for _, w := range wrongKeys {
		out.WriteString(text[done:w.offset] + w.written)
		done = w.offset + len(w.key)
	}
	return out.String() + text[done:]
}
