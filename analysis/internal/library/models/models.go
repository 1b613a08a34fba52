// Package models switches on the model of each library. The public face imports it,
// and the checker never does.
package models

import (
	// Each model registers itself.
	_ "mapls/analysis/internal/library/ecto"
	_ "mapls/analysis/internal/library/exunit"
	_ "mapls/analysis/internal/library/otp"
	_ "mapls/analysis/internal/library/phoenix"
	_ "mapls/analysis/internal/library/plug"
	_ "mapls/analysis/internal/library/stdlib"
)
