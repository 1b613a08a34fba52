package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/spf13/pflag"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"mapls/server"
)

func defineLSP(flags *pflag.FlagSet) action {
	flags.Bool("stdio", true, "use standard input and output, as the server always does")
	logFile := flags.String("log-file", "", "append logs to the file `F`, not to standard error")
	logLevel := flags.String("log-level", "warn", "log from the level `L` up: debug, info, warn or error")
	// Some clients add this by themselves. The initialize request repeats it.
	flags.String("clientProcessId", "", "")
	flags.Lookup("clientProcessId").Hidden = true
	return func(ctx context.Context, streams console, arguments []string) error {
		if len(arguments) > 0 {
			return usageError("lsp takes no path: the editor names the folders")
		}
		level, err := zapcore.ParseLevel(*logLevel)
		if err != nil {
			return usageError(fmt.Sprintf("unknown log level %q; choose debug, info, warn or error", *logLevel))
		}
		logs := streams.err
		if *logFile != "" {
			file, err := os.OpenFile(*logFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
			if err != nil {
				return fmt.Errorf("cannot write logs: %w", err)
			}
			defer file.Close()
			logs = file
		}
		return serve(ctx, streams, newLogger(logs, level))
	}
}

func newLogger(out io.Writer, level zapcore.Level) *zap.Logger {
	encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(out)), level))
}

// spareThread lets Go run one goroutine more than there are workers, unless the user has chosen. Otherwise
// a message that comes while all of them are busy is not even read until the scheduler steps in, after 10 ms.
func spareThread() {
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1)
	}
}

func serve(ctx context.Context, streams console, logger *zap.Logger) error {
	serverPacing.apply()
	spareThread()
	signal.Ignore(syscall.SIGPIPE) // a closed output then ends the server in good order
	err := server.Serve(ctx, streams.in, streams.out, server.Options{Logger: logger, Version: version})
	if errors.Is(err, server.ErrNoShutdown) {
		logger.Info("exiting", zap.Error(err))
		return errReported // the protocol asks for status 1
	}
	return err
}
