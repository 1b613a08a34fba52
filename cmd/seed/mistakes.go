package main

import (
	"math/rand/v2"
	"slices"
)

// mistake is one way to get a key wrong.
type mistake struct {
	name string
	// replace returns what to write for a key in a file, or "" if nothing will do.
	replace func(key string, file *sourceFile, p *project, random *rand.Rand) string
}

var mistakes = []mistake{{"slip", slip}, {"swap", swap}}

const letters = "abcdefghijklmnopqrstuvwxyz"

// slip makes a slip of the hand that gives a word which the project has nowhere.
// It draws the kind of slip first, as there are far more ways to add a letter than to drop one.
func slip(key string, _ *sourceFile, p *project, random *rand.Rand) string {
	word := stem(key)
	kinds := slipsOf(word)
	for _, i := range random.Perm(len(kinds)) {
		fresh := slices.DeleteFunc(kinds[i], func(slipped string) bool { return p.words[slipped] || !isPlainKey(slipped) })
		if len(fresh) > 0 {
			return fresh[random.IntN(len(fresh))] + key[len(word):]
		}
	}
	return ""
}

// slipsOf lists a word with a letter changed, added, dropped, and with two transposed.
func slipsOf(word string) [][]string {
	var changed, added, dropped, transposed []string
	for i := range len(word) + 1 {
		before, rest := word[:i], word[i:]
		for _, letter := range letters {
			added = append(added, before+string(letter)+rest)
			if rest != "" {
				changed = append(changed, before+string(letter)+rest[1:])
			}
		}
		if rest != "" {
			dropped = append(dropped, before+rest[1:])
		}
		if len(rest) > 1 {
			transposed = append(transposed, before+rest[1:2]+rest[:1]+rest[2:])
		}
	}
	return [][]string{changed, added, dropped, transposed}
}

// swap takes a key of another file that this one does not mention.
func swap(_ string, file *sourceFile, p *project, random *rand.Rand) string {
	others := slices.DeleteFunc(slices.Clone(p.keys), func(key string) bool { return file.words[stem(key)] })
	if len(others) == 0 {
		return ""
	}
	return others[random.IntN(len(others))]
}
