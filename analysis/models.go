package analysis

// The checker knows no library until the models are linked in.
import _ "mapls/analysis/internal/library/models"
