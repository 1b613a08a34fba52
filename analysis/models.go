package analysis

import (
	// The checker knows no library until the models are linked in.
	_ "mapls/analysis/internal/library/models"
)
