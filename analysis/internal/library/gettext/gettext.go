// Package gettext models Gettext, which nearly every module of a Phoenix application uses.
package gettext

import "mapls/analysis/internal/library"

func init() {
	library.Register(library.Model{Modules: []library.Module{
		{Name: "Gettext", Use: library.Use{Imports: "Gettext.Macros"}},
		{Name: "Gettext.Macros", Functions: "gettext ngettext dgettext dngettext pgettext pngettext dpgettext dpngettext"},
	}})
}
