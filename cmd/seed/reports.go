package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// report is a result of `mapls check --format sarif`, the one format for programs that has related places.
type report struct {
	Level                       string
	Message                     struct{ Text string }
	Locations, RelatedLocations []struct {
		PhysicalLocation struct {
			ArtifactLocation struct{ URI string }
			Region           struct{ StartLine int }
		}
	}
}

// reports are errors and warnings.
type reports []report

type place struct {
	path string
	line int
}

func check(binary, root string) (reports, error) {
	var complaints strings.Builder
	command := exec.Command(binary, "check", "--format=sarif")
	command.Dir, command.Stderr = root, &complaints
	output, err := command.Output()
	// Status 1 only says that errors were found.
	if err != nil && (command.ProcessState == nil || command.ProcessState.ExitCode() != 1) {
		return nil, fmt.Errorf("%s failed: %w\n%s", binary, err, &complaints)
	}
	var log struct{ Runs []struct{ Results reports } }
	if err = json.Unmarshal(output, &log); err == nil && len(log.Runs) != 1 {
		err = errors.New("one run was expected")
	}
	if err != nil {
		return nil, fmt.Errorf("%s printed no SARIF log: %w\n%s", binary, err, &complaints)
	}
	return slices.DeleteFunc(log.Runs[0].Results, func(r report) bool { return r.Level != "error" && r.Level != "warning" }), nil
}

func (r report) places() (places []place) {
	for _, location := range slices.Concat(r.Locations, r.RelatedLocations) {
		if address, err := url.Parse(location.PhysicalLocation.ArtifactLocation.URI); err == nil {
			places = append(places, place{address.Path, location.PhysicalLocation.Region.StartLine})
		}
	}
	return places
}

// names reports whether a key is written as one, for `key` and `map` are words of the prose too.
func (r report) names(key string) bool {
	key = regexp.QuoteMeta(key)
	return regexp.MustCompile(`[:.]` + key + `([^\w?!]|$)|[{<,]\s*` + key + `: `).MatchString(r.Message.Text)
}

func (all reports) count(level string) (count int) {
	for _, r := range all {
		if r.Level == level {
			count++
		}
	}
	return count
}

// without drops the reports that were there before, as no wrong key is their cause.
func (all reports) without(before reports) reports {
	known := map[string]bool{}
	for _, r := range before {
		known[fmt.Sprint(r)] = true
	}
	return slices.DeleteFunc(slices.Clone(all), func(r report) bool { return known[fmt.Sprint(r)] })
}

// missed returns the wrong keys that no report both names and points at.
func (all reports) missed(wrongKeys []wrongKey) []wrongKey {
	pointing := map[place]reports{}
	for _, r := range all {
		for _, at := range r.places() {
			pointing[at] = append(pointing[at], r)
		}
	}
	return slices.DeleteFunc(slices.Clone(wrongKeys), func(w wrongKey) bool {
		return slices.ContainsFunc(pointing[place{w.path, w.line}], func(r report) bool { return r.names(w.written) })
	})
}
