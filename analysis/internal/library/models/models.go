// Package models switches on the model of each library. The public face imports it,
// and the checker never does.
package models

import (
	// Each model registers itself.
	_ "mapls/analysis/internal/library/ash"
	_ "mapls/analysis/internal/library/ecto"
	_ "mapls/analysis/internal/library/ectoenum"
	_ "mapls/analysis/internal/library/eex"
	_ "mapls/analysis/internal/library/exunit"
	_ "mapls/analysis/internal/library/gettext"
	_ "mapls/analysis/internal/library/json"
	_ "mapls/analysis/internal/library/oban"
	_ "mapls/analysis/internal/library/otp"
	_ "mapls/analysis/internal/library/phoenix"
	_ "mapls/analysis/internal/library/plug"
	_ "mapls/analysis/internal/library/record"
	_ "mapls/analysis/internal/library/stdlib"
	_ "mapls/analysis/internal/library/telemetry"
	_ "mapls/analysis/internal/library/typedectoschema"
	_ "mapls/analysis/internal/library/typedstruct"
	_ "mapls/analysis/internal/library/waffle"
)
