// Package ash models the struct of an Ash resource, whose fields come from four blocks.
package ash

import (
	"cmp"
	_ "embed"
	"fmt"
	"strings"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

//go:embed ash.exm
var source string

func init() {
	library.Register(library.Model{
		Source:     source,
		Namespaces: "Ash",
		Modules: []library.Module{
			{
				Name: "Ash.Resource",
				Declarations: map[string]library.Declaration{
					"attributes":                            {Struct: &library.StructMacro{Arities: []int{1}, Typed: true, Fields: declare, NewField: "attribute %s, :string", Renamed: renamed}},
					"relationships calculations aggregates": {Part: true},
				},
				Use: library.Use{Imports: "Ash.Resource"},
			},
			{Name: "Ash.NotLoaded", Placeholder: true},
		},
	})
}

var (
	moduleResource  = names.Module("Ash.Resource")
	moduleNotLoaded = names.Module("Ash.NotLoaded")

	nameAttribute        = names.Of("source_attribute")
	nameBelongsTo        = names.Of("belongs_to")
	nameDo               = names.Of("do")
	nameExtensions       = names.Of("extensions")
	nameFragments        = names.Of("fragments")
	nameJoinRelationship = names.Of("join_relationship")
	nameManyToMany       = names.Of("many_to_many")
	nameRelationships    = names.Of("relationships")
	nameTimestamps       = names.Of("timestamps")

	// entities are the macros whose first argument is a field.
	entities = names.Words(`attribute uuid_primary_key uuid_v7_primary_key integer_primary_key create_timestamp update_timestamp
		belongs_to has_one has_many many_to_many calculate count exists first sum list max min avg custom`)
	toMany = names.Words("has_many many_to_many")
	// plainExtensions add no field.
	plainExtensions = names.Words("Elixir.AshJsonApi.Resource Elixir.AshGraphql.Resource Elixir.AshAdmin.Resource Elixir.AshOban")
)

const ownFields = "__meta__ __metadata__ __order__ __lateral_join_source__ aggregates calculations"

func declare(d library.Declarer, attributes library.Code) {
	if !isWhole(d) {
		d.Open()
	}
	blocks := []library.Code{attributes}
	for part := range strings.FieldsSeq("relationships calculations aggregates") {
		blocks = append(blocks, d.Parts(names.Of(part))...)
	}
	for _, block := range blocks {
		for _, statement := range syntax.Statements(block.Arguments().Last().Entry(nameDo)) {
			entity(d, block.With(statement), block.Name() == nameRelationships)
		}
	}
	for word := range strings.FieldsSeq(ownFields) {
		generate(d, attributes, word)
	}
}

// isWhole reports whether the resource has no extension or fragment, either of which may add fields.
func isWhole(d library.Declarer) bool {
	options, known := d.Options(moduleResource)
	extensions := options.Entry(nameExtensions)
	for extension := range extensions.Children().Values() {
		known = known && plainExtensions[d.Module(options.With(extension))]
	}
	return known && (extensions.Kind() == syntax.List || extensions.Kind() == syntax.Missing) && options.Entry(nameFragments).Kind() == syntax.Missing
}

func generate(d library.Declarer, cause library.Code, word string) {
	key := names.Of(word)
	d.Add(library.Field{Key: key, Origin: cause.Statement.Generated(cause.Node, key), Cause: cause.Node})
}

func entity(d library.Declarer, call library.Code, relates bool) {
	key := d.Constant(call.With(call.Arguments().At(0)))
	switch {
	case call.Name() == nameTimestamps:
		generate(d, call, "inserted_at")
		generate(d, call, "updated_at")
		return
	case call.Kind() != syntax.Call || !entities[call.Name()] || key.Kind() != syntax.Atom:
		d.Open()
		return
	}
	field := library.Field{Key: key.Name(), Origin: key.Statement.Origin(key.Node), Cause: call.Node}
	if relates {
		field.Structs = []names.Name{d.Module(call.With(call.Arguments().At(1))), moduleNotLoaded}
		field.Many, field.Default = toMany[call.Name()], call.With(syntax.Node{})
	}
	switch d.Add(field); call.Name() {
	case nameBelongsTo:
		companion(d, call, key, nameAttribute, "_id")
	case nameManyToMany:
		companion(d, call, key, nameJoinRelationship, "_join_assoc")
	}
}

// companion declares the field that comes with a relationship. An option may name it, as a keyword or in the block.
func companion(d library.Declarer, call, relationship library.Code, option names.Name, suffix string) {
	var named syntax.Node
	for options := range call.Arguments().From(2).Values() {
		named = cmp.Or(named, options.Entry(option))
		for _, statement := range syntax.Statements(options.Entry(nameDo)) {
			if statement.Name() == option {
				named = statement.Arguments().At(0)
			}
		}
	}
	switch named.Kind() {
	case syntax.Missing:
		generate(d, relationship, relationship.Name().String()+suffix)
	case syntax.Atom:
		d.Add(library.Field{Key: named.Name(), Origin: call.Statement.Origin(named), Cause: call.Node})
	default:
		d.Open()
	}
}

func renamed(attributes syntax.Node, field, _ names.Name) string {
	if !attributes.Contains(func(n syntax.Node) bool { return n.Kind() == syntax.Call && n.Arguments().At(0).Name() == field }) {
		return ""
	}
	return fmt.Sprintf("A data layer still has this attribute as %s. Generate a migration, or add `source: :%s` to it.", field, field)
}
