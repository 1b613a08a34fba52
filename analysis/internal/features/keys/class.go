package keys

import (
	"errors"
	"fmt"
	"slices"

	"mapls/analysis/internal/syntax"
)

// class is the spellings that must change together.
type class struct {
	// owner is the struct whose field this is; it is zero for a plain map's key.
	owner   owner
	members map[*vertex]bool
	// shared are spellings that stand for this key and for another owner's.
	shared map[*vertex]bool
	// evidence settles some of those that the types leave in doubt. It may be nil.
	evidence *evidence
}

// classOf works out what a rename from start covers. Owned spellings belong to
// their owner. The others fall into connected groups, and a group belongs to an
// owner if all that it knows of the key comes from that owner.
func (g *graph) classOf(start *vertex) (*class, error) {
	c := &class{members: map[*vertex]bool{}, shared: map[*vertex]bool{}}
	group := groupOf(start)
	owners := ownersOf(group)
	switch {
	case len(owners) == 1 && dependsOnOwner(group):
		c.owner = owners[0]
		g.collectOwned(c)
		return c, g.checkOwner(c)
	case isOwned(start) || touchesOwner(start):
		other := "another map"
		if len(owners) > 1 {
			other = owners[1].String()
		}
		return nil, fmt.Errorf("%s is a key of both %s and %s here; rename it from the definition of one", g.key, owners[0], other)
	}
	rim := map[*vertex]bool{}
	for _, v := range group {
		rim[v] = touchesOwner(v)
	}
	for _, v := range spread([]*vertex{start}, func(from, _ *vertex) bool { return !rim[from] }) {
		c.add(v, !rim[v])
	}
	return c, nil
}

func (g *graph) collectOwned(c *class) {
	for _, v := range g.vertices {
		if !slices.Contains(v.owners, c.owner) {
			continue
		}
		c.add(v, len(v.owners) == 1)
		for _, next := range v.edges {
			if isOwned(next) || c.members[next] || c.shared[next] {
				continue
			}
			group := groupOf(next)
			alone := len(ownersOf(group)) == 1 && dependsOnOwner(group)
			for _, member := range slices.DeleteFunc(group, isOwned) {
				c.add(member, alone)
			}
		}
	}
}

// groupOf returns the unowned spellings connected to v, and the owned ones at their rim.
func groupOf(v *vertex) []*vertex {
	return spread([]*vertex{v}, func(from, _ *vertex) bool { return !isOwned(from) })
}

// dependsOnOwner reports whether a group brings no map of its own: it only reads
// the key, or writes it straight into the owner's map, as a merge does.
func dependsOnOwner(group []*vertex) bool {
	return !slices.ContainsFunc(group, func(v *vertex) bool { return !isOwned(v) && v.declares(false) && !touchesOwner(v) })
}

func isOwned(v *vertex) bool { return len(v.owners) > 0 }

func touchesOwner(v *vertex) bool { return slices.ContainsFunc(v.edges, isOwned) }

func (c *class) add(v *vertex, alone bool) {
	if alone {
		c.members[v] = true
	} else {
		c.shared[v] = true
	}
}

// checkOwner refuses a field whose definition cannot be edited on its own.
func (g *graph) checkOwner(c *class) error {
	if c.owner.module == 0 {
		return fmt.Errorf("%s is defined in a dependency or the standard library", g.key)
	}
	defined := false
	for _, v := range g.vertices {
		if !v.defines || !slices.Contains(v.owners, c.owner) {
			continue
		}
		defined = true
		if err := g.checkDefinition(v, c.owner); err != nil {
			return err
		}
	}
	if !defined {
		return fmt.Errorf("%s of %s is not defined in this project's source", g.key, c.owner)
	}
	return nil
}

func (g *graph) checkDefinition(v *vertex, o owner) error {
	switch {
	case !g.q.Editable(v.File()):
		return fmt.Errorf("%s of %s is defined in a dependency or the standard library", g.key, o)
	case v.Key != g.key:
		return fmt.Errorf("%s of %s is generated, so there is no spelling of it to change", g.key, o)
	case len(v.owners) > 1:
		return errors.New("several structs share this definition of " + g.key.String())
	}
	for _, field := range g.q.View(v.File()).Struct(o.module).Frame.Record().Fields() {
		for _, origin := range field.Origins.All() {
			if other, ok := DefinitionOf(g.q, origin); ok && field.Key != g.key && other.Name == v.Name && v.Node.Kind() == syntax.Atom {
				return fmt.Errorf("the generated field %s of %s takes its name from %s", field.Key, o, g.key)
			}
		}
	}
	return nil
}

func (o owner) String() string {
	if o.module == 0 {
		return "a library's map"
	}
	return "%" + o.module.Alias() + "{}"
}
