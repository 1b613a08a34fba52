// Package docs holds the page of the manual that the program shows.
package docs

import _ "embed" // for the directive below

// Diagnostics is the page in Markdown that has a section for each code.
//
//go:embed diagnostics.md
var Diagnostics string
