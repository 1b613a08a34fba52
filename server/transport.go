package server

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"

	"go.lsp.dev/jsonrpc2"
)

const (
	// maxMessageSize is the limit on a message's body.
	maxMessageSize = 64 << 20
	// headerTail is how much of a header line's end is kept.
	headerTail   = 256
	lengthHeader = "content-length:"
)

// messageReader reads framed messages. Unlike the library's stream, it limits
// what it allocates, and finds the next frame after a broken one.
type messageReader struct {
	in *bufio.Reader
	// lost says that the input up to the next length header is the rest of a
	// frame that has had its error.
	lost bool
	// size is that of the latest body.
	size int
}

// badMessage is input that gets an error reply, after which reading goes on.
type badMessage struct {
	id    jsonrpc2.ID
	cause *jsonrpc2.Error
}

func (b *badMessage) Error() string { return b.cause.Message }

func newMessageReader(in io.Reader) *messageReader {
	return &messageReader{in: bufio.NewReaderSize(in, 64<<10)}
}

// read returns a message that owns its bytes, a *badMessage, or the error that ended the input.
func (r *messageReader) read() (jsonrpc2.Message, error) {
	length, err := r.readHeader()
	if r.size = int(length); err != nil {
		return nil, err
	}
	// The buffer grows as bytes come, and never on the header's word alone.
	var body bytes.Buffer
	if _, err := io.CopyN(&body, r.in, length); err != nil {
		return nil, err
	}
	return decodeMessage(body.Bytes())
}

func (r *messageReader) readHeader() (int64, error) {
	length, started := int64(-1), false
	for {
		line, err := r.readLineTail()
		if err != nil {
			return 0, err
		}
		// After a wrong length, the header follows the rest of a body on one line.
		at := bytes.LastIndex(line, []byte(lengthHeader))
		switch {
		case at >= 0:
			if length, err = r.parseLength(line[at+len(lengthHeader):]); err != nil {
				return 0, err
			}
		case len(line) > 0:
			started = true
		case length >= 0:
			r.lost = false
			return length, nil
		case started && !r.lost:
			return 0, r.lose(jsonrpc2.ParseError, "the header has no Content-Length")
		}
	}
}

func (r *messageReader) parseLength(value []byte) (int64, error) {
	length, err := strconv.ParseInt(string(bytes.TrimSpace(value)), 10, 64)
	if length > maxMessageSize {
		return 0, r.lose(jsonrpc2.InvalidRequest, fmt.Sprintf("the message is larger than the limit of %d MB", maxMessageSize>>20))
	}
	if err != nil || length < 0 {
		return 0, r.lose(jsonrpc2.ParseError, "Content-Length is not a number of bytes")
	}
	return length, nil
}

func (r *messageReader) lose(code jsonrpc2.Code, message string) error {
	r.lost = true
	return &badMessage{cause: jsonrpc2.NewError(code, message)}
}

// readLineTail returns the end of the next line, trimmed and in lower case.
func (r *messageReader) readLineTail() ([]byte, error) {
	var tail []byte
	for {
		part, err := r.in.ReadSlice('\n')
		tail = append(tail, part[max(0, len(part)-headerTail):]...)
		tail = tail[max(0, len(tail)-headerTail):]
		if !errors.Is(err, bufio.ErrBufferFull) {
			return bytes.ToLower(bytes.TrimSpace(tail)), err
		}
	}
}

func decodeMessage(body []byte) (jsonrpc2.Message, error) {
	// This also bounds the nesting that later decoders recurse through.
	if !json.Valid(body) {
		return nil, &badMessage{cause: jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not valid JSON")}
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		cause := jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the message is not a JSON-RPC 2.0 request, notification or response")
		return nil, &badMessage{id: salvageID(body), cause: cause}
	}
	return message, nil
}

// salvageID finds the id of an invalid request, so that its sender stops waiting.
func salvageID(body []byte) jsonrpc2.ID {
	var numbered struct{ ID *int64 }
	if json.Unmarshal(body, &numbered) == nil && numbered.ID != nil {
		return jsonrpc2.NewNumberID(*numbered.ID)
	}
	var named struct{ ID *string }
	if json.Unmarshal(body, &named) == nil && named.ID != nil {
		return jsonrpc2.NewStringID(*named.ID)
	}
	return jsonrpc2.ID{}
}

// messageWriter writes framed messages, for any goroutine.
type messageWriter struct {
	mutex sync.Mutex
	out   io.Writer
}

func (w *messageWriter) write(message jsonrpc2.Message) error {
	body := jsonrpc2.AppendMessage(nil, message)
	frame := append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	_, err := w.out.Write(frame)
	return err
}
