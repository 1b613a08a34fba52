package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"mapls/analysis"
)

func defineType(flags *pflag.FlagSet) action {
	file := flags.String("in", "", "bring the types of `FILE` into scope")
	return func(ctx context.Context, streams console, arguments []string) error {
		if len(arguments) == 0 {
			return usageError("type needs a question, such as '%<a: 1> <: map', or - to read questions")
		}
		scope, err := analysis.LoadScope(ctx, *file)
		if err != nil {
			return err
		}
		question := strings.Join(arguments, " ")
		if question == "-" {
			return answerEach(scope, streams)
		}
		return answer(scope, question, streams.out)
	}
}

// answerEach answers each line as soon as it has come, so that a program may converse.
func answerEach(scope *analysis.Scope, streams console) error {
	var verdict error
	in := bufio.NewReader(streams.in)
	for {
		line, err := in.ReadString('\n')
		if line != "" && answer(scope, strings.TrimPrefix(line, "\uFEFF"), streams.out) != nil {
			verdict = errReported
		}
		if errors.Is(err, io.EOF) {
			return verdict
		}
		if err != nil {
			return fmt.Errorf("cannot read the questions: %w", err)
		}
	}
}

// answer prints exactly one line.
func answer(scope *analysis.Scope, question string, out io.Writer) error {
	text, err := scope.Ask(strings.TrimSpace(question))
	if err != nil {
		say(out, "error: %s\n", oneLine(err.Error()))
		return errReported
	}
	say(out, "%s\n", oneLine(text))
	return nil
}

func oneLine(text string) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return plain(strings.Join(lines, " "))
}

func defineInfer(*pflag.FlagSet) action {
	return func(ctx context.Context, streams console, arguments []string) error {
		if len(arguments) != 1 || arguments[0] == "" {
			return usageError("infer needs one file")
		}
		scope, err := analysis.LoadScope(ctx, arguments[0])
		if err != nil {
			return err
		}
		for _, signature := range scope.Signatures() {
			for line := range strings.SplitSeq(signature, "\n") {
				say(streams.out, "%s\n", plain(line))
			}
		}
		return nil
	}
}
