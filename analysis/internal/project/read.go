package project

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"mapls/analysis/internal/syntax"
)

var (
	errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", syntax.MaxFileSize>>20)
	errBinary   = errors.New("the file holds NUL bytes, so it is not text")
)

// Content is the text of a file, as UTF-8 without a byte-order mark.
type Content struct {
	Text string
	// Guess, if not empty, says that the encoding had to be guessed, starting
	// with the character at the offset GuessAt.
	Guess   string
	GuessAt int
}

// Read reads and decodes a file. Its error gives the cause without the path.
func Read(path string) (Content, error) {
	data, err := readBytes(path)
	if err != nil {
		return Content{}, cause(err)
	}
	return decode(data)
}

// textOrNothing reads a file that may be missing. It opens no pipe, which would block.
func textOrNothing(path string) string {
	if !isFile(path) {
		return ""
	}
	content, _ := Read(path)
	return content.Text
}

// cause strips the operation and the path from a file system error.
func cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}

func readBytes(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		if info.Size() > syntax.MaxFileSize {
			return nil, errTooLarge
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(file, syntax.MaxFileSize+1)); err != nil {
		return nil, err
	}
	if data.Len() > syntax.MaxFileSize {
		return nil, errTooLarge
	}
	return data.Bytes(), nil
}

func decode(data []byte) (Content, error) {
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return Content{}, fmt.Errorf("the file is not valid %v: %w", wide, err)
		}
		if data = decoded; bytes.IndexByte(data, 0) >= 0 {
			return Content{}, errBinary
		}
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if utf8.Valid(data) {
		return Content{Text: string(data)}, nil
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return Content{}, errBinary
	}
	return decodeLegacy(data), nil
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or else by
// the zero bytes of the ASCII characters with which source code starts.
func wideEncoding(data []byte) encoding.Encoding {
	var head [4]byte
	if copy(head[:], data) < len(head) {
		head[2], head[3] = 1, 1
	}
	switch {
	case len(data) < 2:
		return nil
	case head[0] == 0 && head[1] == 0 && head[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[0] != 0 && head[2] == 0 && head[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[0] == 0xFF && head[1] == 0xFE, head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[0] == 0xFE && head[1] == 0xFF, head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decodeLegacy reads each byte that is not UTF-8 as Windows-1252, which covers
// Latin-1. The code page is a guess, so the content says so.
func decodeLegacy(data []byte) Content {
	var content Content
	var text strings.Builder
	for len(data) > 0 {
		char, size := utf8.DecodeRune(data)
		if char == utf8.RuneError && size == 1 {
			char = charmap.Windows1252.DecodeByte(data[0])
			if content.Guess == "" {
				content.GuessAt = text.Len()
				content.Guess = fmt.Sprintf("byte 0x%02X is not UTF-8, so the file was read as Latin-1", data[0])
			}
		}
		text.WriteRune(char)
		data = data[size:]
	}
	content.Text = text.String()
	return content
}
