package engine

// The tests read code that uses libraries.
import _ "mapls/analysis/internal/library/models"
