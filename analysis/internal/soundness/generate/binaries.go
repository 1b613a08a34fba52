package generate

import (
	"slices"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// Patterns for a binary, where N stands for an integer and R for the rest.
var (
	// Each set takes every binary.
	totalHeads = [][]string{
		{`""`, "<<N, R::binary>>"},
		{"<<N::8, R::bytes>>", "<<>>"},
		{"<<>>", "<<N>>", "<<N::16, R::binary>>"},
		{"<<R::binary>>"},
		{"<<N::utf8, R::binary>>", "<<N::signed, R::binary>>", `""`},
	}
	partialHeads = []string{
		`"s" <> R`, "<<N::utf8, R::binary>>", "<<N>>", "<<R::binary-size(1)>>", "<<?s, R::binary>>",
		"<<N::4, _::bitstring>>", "<<N, N, R::binary>>", "<<N::16, R::binary>>", "<<N::4, R::binary>>",
		"<<N, R::binary>> when N < 128", "<<N, R::binary-size(N)>>",
	}
)

// binaryCase takes a binary apart. A slip swaps a needed pattern for one that takes less.
func (g *generator) binaryCase(s scope, depth int) expr {
	g.uses("binary pattern")
	heads := slices.Concat([]string{pick(g, partialHeads)}[:g.IntN(2)], pick(g, totalHeads))
	var arms []string
	result := model.None
	for _, head := range heads {
		if g.slipOften() {
			head = pick(g, partialHeads)
		}
		var bound []expr
		for i, t := range []*model.Type{model.AnyInteger, model.AnyBinary} {
			if hole, v := "NR"[i:i+1], g.variable(t); strings.Contains(head, hole) {
				head, bound = strings.ReplaceAll(head, hole, v.code), append(bound, v)
			}
		}
		body := typed(tuple(typesOf(bound)...), "{%s}", commas(bound))
		if body.code = statement(body.code); g.chance(0.4) {
			body = g.body(s.with(bound...), depth)
		}
		arms, result = append(arms, arm(head, body)), model.Or(result, body.t)
	}
	subject := g.fitting(s, model.AnyBinary)
	if g.chance(0.6) {
		subject = g.given(model.AnyBinary)
	}
	return typed(result, "(case %s do%send)", subject, indented(arms...))
}
