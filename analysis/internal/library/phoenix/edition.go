package phoenix

import (
	"regexp"

	"mapls/analysis/internal/syntax"
)

// textBraces is the edition of a LiveView before 1.0, to which `{...}` in a body is text.
const textBraces syntax.Edition = 1

// oldLiveView matches the entry of such a version in a mix.lock, or the requirement of one in a mix.exs.
var oldLiveView = regexp.MustCompile(`:phoenix_live_view,\s*"(?:~>|==)?\s*(?:0\.[\d.]+|1\.0\.0-rc\.[0-7])"\s*(?:\}|, "|, over)`)

func edition(manifest string) syntax.Edition {
	if oldLiveView.MatchString(manifest) {
		return textBraces
	}
	return 0
}
