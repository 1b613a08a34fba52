package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"mapls/analysis"
)

// mixProtocol is the version of the conversation with editors/mix, which is private
// to the two. A message is a list of texts: their count, and then each with its
// length, all numbers in 32 bits.
const mixProtocol = "1"

type mixClient struct {
	in  io.Reader
	out *bufio.Writer
}

func defineMix(*pflag.FlagSet) action {
	return func(ctx context.Context, streams console, arguments []string) error {
		if len(arguments) != 1 {
			return usageError("only the Mix package runs this command; for a check, run `mix mapls`")
		}
		client := mixClient{bufio.NewReader(streams.in), bufio.NewWriter(streams.out)}
		if err := client.serve(ctx, arguments[0]); err != nil {
			client.send("failure", plainLines(err.Error()))
		}
		return client.out.Flush()
	}
}

func (c mixClient) serve(ctx context.Context, protocol string) error {
	request, err := c.receive()
	switch {
	case protocol != mixProtocol:
		return fmt.Errorf("mapls %s does not go with this version of the Mix package; install both from one release", version)
	case err != nil:
		return err
	case len(request) >= 4 && request[0] == "build":
		return c.build(ctx, request[4:], analysis.BuildOptions{Application: request[1], Unchecked: request[2] == "unchecked"}, request[3] == "colour")
	case len(request) == 3 && request[0] == "format":
		return c.format(request[1], request[2])
	}
	return errors.New("the request is unknown")
}

func (c mixClient) build(ctx context.Context, paths []string, options analysis.BuildOptions, colour bool) (err error) {
	if options.Root, err = os.Getwd(); err != nil {
		return err
	}
	checkPacing.apply()
	programs, result, err := analysis.Build(ctx, paths, options)
	if err != nil {
		return err
	}
	for _, f := range newCheckReport(result, []string{"."}, false).findings {
		var text strings.Builder
		if err := writeText(&text, &checkReport{findings: []finding{f}, colour: colour}); err != nil {
			return err
		}
		message := plainLines(strings.Join(append([]string{f.message}, f.notes...), "\n"))
		c.send("report", f.file, strconv.Itoa(f.line), strconv.Itoa(f.column), string(f.severity), f.code, message, text.String())
	}
	for _, path := range slices.Sorted(maps.Keys(programs)) {
		c.send("program", path, programs[path])
	}
	c.send("done")
	return nil
}

func (c mixClient) format(text, width string) error {
	lineLength, err := strconv.Atoi(width)
	if err != nil {
		return fmt.Errorf("the line length %q is no number", width)
	}
	formatted, err := analysis.Format(text, func(code string) (string, int, error) {
		c.send("format", code)
		if err := c.out.Flush(); err != nil {
			return "", 0, err
		}
		reply, err := c.receive()
		return strings.Join(reply, ""), lineLength, err
	})
	if err == nil {
		c.send("done", formatted)
	}
	return err
}

// send leaves its errors to the next flush.
func (c mixClient) send(texts ...string) {
	message := binary.BigEndian.AppendUint32(nil, uint32(len(texts)))
	for _, text := range texts {
		message = append(binary.BigEndian.AppendUint32(message, uint32(len(text))), text...)
	}
	_, _ = c.out.Write(message)
}

func (c mixClient) receive() (texts []string, err error) {
	var count, size uint32
	for err = binary.Read(c.in, binary.BigEndian, &count); err == nil && len(texts) < int(count); {
		var text strings.Builder
		if err = binary.Read(c.in, binary.BigEndian, &size); err == nil {
			_, err = io.CopyN(&text, c.in, int64(size))
		}
		texts = append(texts, text.String())
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the request: %w", err)
	}
	return texts, nil
}

func plainLines(text string) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = plain(lines[i])
	}
	return strings.Join(lines, "\n")
}
