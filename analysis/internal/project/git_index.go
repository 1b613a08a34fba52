package project

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"os"
	"path"
	"path/filepath"
)

// The format is that of gitformat-index(5). It is read here because go-git's
// released decoder refuses SHA-256 repositories, and split and sparse indexes.
const (
	indexHeaderSize = 12
	// An entry starts with the file's times, mode and size, and its object's name.
	entryStatSize   = 40
	entryModeOffset = 24
	extendedFlag    = 0x4000
	regularFileMode = 0o100000
	fileTypeMask    = 0o170000
)

// readTracked returns the sources, links and submodules in an index, and the
// folders above them. A damaged index gives the entries before the damage.
func readTracked(index string, hashSize int) map[string]bool {
	tracked := map[string]bool{}
	note := func(name string, mode uint32) {
		if IsSource(name) || mode&fileTypeMask != regularFileMode {
			for name = path.Clean(name); name != "." && !tracked[name]; name = path.Dir(name) {
				tracked[name] = true
			}
		}
	}
	extensions := readIndexEntries(index, hashSize, note)
	// A split index keeps most entries in the file that its first extension names.
	if link, ok := bytes.CutPrefix(extensions, []byte("link")); ok && len(link) >= 4+hashSize {
		shared := "sharedindex." + hex.EncodeToString(link[4:4+hashSize])
		readIndexEntries(filepath.Join(filepath.Dir(index), shared), hashSize, note)
	}
	return tracked
}

// readIndexEntries visits the entries of an index, and returns what follows them.
func readIndexEntries(index string, hashSize int, visit func(name string, mode uint32)) []byte {
	if !isFile(index) {
		return nil
	}
	data, err := os.ReadFile(index)
	if err != nil || len(data) < indexHeaderSize || !bytes.HasPrefix(data, []byte("DIRC")) {
		return nil
	}
	version, count := binary.BigEndian.Uint32(data[4:]), binary.BigEndian.Uint32(data[8:])
	data = data[indexHeaderSize:]
	var name []byte
	for range count {
		at := entryStatSize + hashSize + 2
		if len(data) < at+2 {
			return nil
		}
		if binary.BigEndian.Uint16(data[at-2:])&extendedFlag != 0 {
			at += 2
		}
		dropped := len(name)
		if version >= 4 {
			// A name is written as a change to the end of the one before.
			var size int
			dropped, size = readOffset(data[at:])
			at += size
		}
		length := bytes.IndexByte(data[at:], 0)
		if length < 0 || dropped < 0 || dropped > len(name) {
			return nil
		}
		name = append(name[:len(name)-dropped], data[at:at+length]...)
		visit(string(name), binary.BigEndian.Uint32(data[entryModeOffset:]))
		if at += length + 1; version < 4 {
			at = (at + 7) &^ 7 // entries are padded to eight bytes
		}
		data = data[min(at, len(data)):]
	}
	return data
}

// readOffset decodes git's integer of variable length. The value is negative if it has no end.
func readOffset(data []byte) (value, size int) {
	for i, digit := range data[:min(len(data), 4)] {
		if value |= int(digit & 0x7f); digit < 0x80 {
			return value, i + 1
		}
		value = (value + 1) << 7
	}
	return -1, 0
}
