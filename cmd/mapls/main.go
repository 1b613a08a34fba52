// Command mapls checks the shapes of maps in Elixir code, on the command line
// and as a language server.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// version is set by the build, with -ldflags "-X main.version=...".
var version = "dev"

// The exit statuses.
const (
	exitOK        = 0
	exitReported  = 1
	exitCannotRun = 2
)

// errReported ends a command that ran, and has already printed what it found.
var errReported = errors.New("errors were found")

// console holds a command's standard streams.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// command is a subcommand. Its define declares the flags, and returns the action.
type command struct {
	name, arguments, summary string
	define                   func(flags *pflag.FlagSet) action
}

type action func(ctx context.Context, streams console, arguments []string) error

// usageError is a mistake in the arguments.
type usageError string

func (e usageError) Error() string { return string(e) }

var commands = []command{
	{"check", "[PATH...]", "Check files and folders, the current folder by default", defineCheck},
	{"explain", "[CODE]", "Describe a code of the reports, or list them all", defineExplain},
	{"type", "QUESTION", "Simplify a type, or decide A <: B or A == B; with -, one question a line", defineType},
	{"infer", "FILE", "Print each function's signature as an annotation", defineInfer},
	{"erase", "FILE", "Print a file of the dialect as plain Elixir", defineErase},
	{"lsp", "", "Run the language server on standard input and output", defineLSP},
}

// mixCommand is not listed, since only the Mix package runs it.
var mixCommand = command{"mix", "PROTOCOL", "Serve the Mix package, in a protocol that is private to it", defineMix}

func main() {
	os.Exit(run(context.Background(), os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr}))
}

func run(ctx context.Context, arguments []string, streams console) int {
	if len(arguments) == 0 {
		say(streams.err, "%s", overview())
		return exitCannotRun
	}
	name, arguments := arguments[0], arguments[1:]
	switch name {
	case "--version", "-V", "version":
		say(streams.out, "mapls %s\n", version)
		return exitOK
	case "help", "--help", "-h":
		if len(arguments) == 0 || arguments[0] == "help" {
			say(streams.out, "%s", overview())
			return exitOK
		}
		name, arguments = arguments[0], []string{"--help"}
	}
	for _, candidate := range append(slices.Clip(commands), mixCommand) {
		if candidate.name == name {
			return candidate.run(ctx, arguments, streams)
		}
	}
	say(streams.err, "mapls: unknown command %q\nRun `mapls help` for the commands.\n", name)
	return exitCannotRun
}

var negativeNumber = regexp.MustCompile(`^-\d`)

func (c command) run(ctx context.Context, arguments []string, streams console) int {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	act := c.define(flags)
	// No option starts with a digit, but a question may start with a negative number.
	if at := slices.IndexFunc(arguments, negativeNumber.MatchString); at >= 0 && !slices.Contains(arguments[:at], "--") {
		arguments = slices.Concat(arguments[:at], []string{"--"}, arguments[at:])
	}
	err := flags.Parse(arguments)
	switch {
	case errors.Is(err, pflag.ErrHelp):
		say(streams.out, "%s", c.help(flags))
		return exitOK
	case err != nil:
		err = usageError(err.Error())
	default:
		err = act(ctx, streams, flags.Args())
	}
	if err == nil {
		return exitOK
	}
	if errors.Is(err, errReported) {
		return exitReported
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		say(streams.err, "mapls: %s\n", plain(line))
	}
	if errors.As(err, new(usageError)) {
		say(streams.err, "Run `mapls help %s` for its usage.\n", c.name)
	}
	return exitCannotRun
}

func (c command) help(flags *pflag.FlagSet) string {
	var text strings.Builder
	say(&text, "%s.\n\nUsage: mapls %s\n", c.summary, strings.TrimSpace(c.name+" "+c.arguments))
	if flags.HasFlags() {
		text.WriteString("\nOptions:\n")
	}
	flags.VisitAll(func(flag *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(flag)
		if flag.Value.Type() == "bool" {
			value = ""
		} else if flag.DefValue != "" {
			usage += " (default: " + flag.DefValue + ")"
		}
		if !flag.Hidden {
			say(&text, "  --%-20s %s\n", flag.Name+" "+value, usage)
		}
	})
	return text.String()
}

func overview() string {
	var text strings.Builder
	text.WriteString("mapls knows the shape of every map in Elixir code.\n\nUsage: mapls COMMAND [OPTION...]\n\n")
	for _, c := range commands {
		say(&text, "  %-16s %s\n", c.name+" "+c.arguments, c.summary)
	}
	say(&text, "  %-16s %s\n", "help [COMMAND]", "Show this page, or a command's options")
	say(&text, "  %-16s %s\n", "--version", "Print the version")
	text.WriteString("\nExit status: 0 for no error, 1 for errors in the input, 2 if the command could not run.\n")
	return text.String()
}

// say prints where a failure either cannot be told to anyone, or shows when the
// buffer is flushed.
func say(to io.Writer, format string, values ...any) { _, _ = fmt.Fprintf(to, format, values...) }
