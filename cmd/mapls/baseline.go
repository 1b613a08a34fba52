package main

import (
	"fmt"

	"github.com/spf13/pflag"

	"mapls/analysis"
)

// baselineFlags are the options of check that concern a baseline.
type baselineFlags struct {
	flags       *pflag.FlagSet
	read, write string
	prune, skip bool
}

func (b *baselineFlags) define(flags *pflag.FlagSet) {
	b.flags = flags
	flags.StringVar(&b.read, "baseline", "", "leave out the reports that `FILE` has, not those of the configured one")
	flags.StringVar(&b.write, "write-baseline", "", "record today's reports in `FILE`")
	flags.BoolVar(&b.prune, "prune-baseline", false, "remove the baseline's entries that match no report")
	flags.BoolVar(&b.skip, "no-baseline", false, "show the reports that the configured baseline has too")
}

func (b *baselineFlags) options() (path string, action analysis.BaselineAction, err error) {
	switch {
	case b.flags.Changed("baseline") && b.read == "", b.flags.Changed("write-baseline") && b.write == "":
		return "", 0, usageError("the path of the baseline is empty")
	case b.write != "" && (b.read != "" || b.prune || b.skip):
		return "", 0, usageError("--write-baseline goes with no other option on a baseline")
	case b.skip && (b.read != "" || b.prune):
		return "", 0, usageError("--no-baseline goes with no other option on a baseline")
	case b.write != "":
		return b.write, analysis.WriteBaseline, nil
	case b.prune:
		return b.read, analysis.PruneBaseline, nil
	case b.skip:
		return "", analysis.SkipBaseline, nil
	}
	return b.read, analysis.UseBaseline, nil
}

// summary returns the lines that say what the baseline did.
func (b *baselineFlags) summary(result *analysis.Result) (text string) {
	if b.write != "" {
		return fmt.Sprintf("Recorded %s in %s, counting hints.\n", plural(result.Known, "report"), plain(b.write))
	}
	if result.Known > 0 {
		text = fmt.Sprintf("The baseline hides %s.\n", plural(result.Known, "known report"))
	}
	stale := fmt.Sprintf("%d stale entries", result.Stale)
	if result.Stale == 1 {
		stale = "1 stale entry"
	}
	if b.prune {
		text += fmt.Sprintf("Removed %s from the baseline.\n", stale)
	} else if result.Stale > 0 {
		text += fmt.Sprintf("The baseline has %s, which --prune-baseline removes.\n", stale)
	}
	return text
}
