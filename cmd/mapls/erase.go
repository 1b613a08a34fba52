package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"mapls/analysis"
)

func defineErase(*pflag.FlagSet) action {
	return func(_ context.Context, streams console, arguments []string) error {
		if len(arguments) != 1 {
			return usageError("erase needs one file")
		}
		text, err := analysis.Erase(arguments[0])
		if errors.As(err, new(analysis.SourceError)) {
			say(streams.err, "mapls: %s\n", plain(err.Error()))
			return errReported
		}
		if err != nil {
			return err
		}
		if _, err := io.WriteString(streams.out, text); err != nil {
			return fmt.Errorf("cannot write the program: %w", err)
		}
		return nil
	}
}
