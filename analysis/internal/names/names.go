// Package names turns identifiers, atoms and short strings into numbers.
//
// A name is a hash of its text, so it is the same in every run and on every
// thread. Anything sorted by name therefore has a repeatable order.
package names

import (
	"strings"
	"sync"
)

// Name stands for a text. The zero Name stands for no text. The two low bits
// are always clear, so that a user may tag a name with them.
type Name uint64

// ModulePrefix starts the text of every atom that an alias stands for.
const ModulePrefix = "Elixir."

const shardCount = 64

var shards [shardCount]struct {
	sync.RWMutex
	texts map[Name]string
}

// Of returns the name of text, and remembers the text for String.
func Of(text string) Name {
	name := Hash(text)
	shard := &shards[name>>2%shardCount]
	shard.RLock()
	_, known := shard.texts[name]
	shard.RUnlock()
	if !known {
		shard.Lock()
		if shard.texts == nil {
			shard.texts = map[Name]string{}
		}
		shard.texts[name] = strings.Clone(text)
		shard.Unlock()
	}
	return name
}

// Hash returns the name of text without remembering the text. It serves
// comparisons, and caches in front of Of.
func Hash(text string) Name {
	hash := uint64(14695981039346656037)
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * 1099511628211
	}
	return Name(Mix(hash, uint64(len(text)))&^3 | 1<<63)
}

// Mix combines two hashes. The order of its arguments matters.
func Mix(a, b uint64) uint64 {
	x := a*0x9e3779b97f4a7c15 + b + 0x632be59bd9b4e019
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// String returns the text that was given to Of.
func (n Name) String() string {
	shard := &shards[n>>2%shardCount]
	shard.RLock()
	defer shard.RUnlock()
	return shard.texts[n]
}

// Module returns the atom for a full alias such as "Plug.Conn".
func Module(alias string) Name { return Of(ModulePrefix + alias) }

// Alias spells a module as source code does: "Plug.Conn", or ":ets".
func (n Name) Alias() string {
	text := n.String()
	if alias, ok := strings.CutPrefix(text, ModulePrefix); ok {
		return alias
	}
	return ":" + text
}

// IsAlias reports whether the name is the atom of an Elixir module.
func (n Name) IsAlias() bool { return strings.HasPrefix(n.String(), ModulePrefix) }
