// Package textfile reads text as people save it, and saves it so that a crash
// or a full disk leaves the old file whole.
package textfile

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// NewReader decodes r to UTF-8. It takes UTF-8, UTF-16 and UTF-32, with or
// without a byte-order mark, and reads any other byte as Windows-1252.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 64<<10)
	start, _ := buffered.Peek(4) // a failure shows again on the first Read
	if wide := wideEncoding(start); wide != nil {
		return transform.NewReader(buffered, wide.NewDecoder())
	}
	if mark := []byte("\uFEFF"); bytes.HasPrefix(start, mark) {
		_, _ = buffered.Discard(len(mark)) // it has just been peeked
	}
	return transform.NewReader(buffered, codePageFallback{})
}

// InCodePage reports whether [NewReader] has to guess at some of data's characters.
func InCodePage(data []byte) bool {
	return wideEncoding(data[:min(len(data), 4)]) == nil && !utf8.Valid(data)
}

// wideEncoding goes by the mark, or by the zeros around a first ASCII character.
func wideEncoding(start []byte) encoding.Encoding {
	if len(start) < 4 {
		return nil
	}
	switch first := string(start[:2]); {
	case string(start[2:]) == "\x00\x00" && (first == "\xFF\xFE" || start[0] != 0 && start[1] == 0):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case first == "\x00\x00" && start[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case first == "\xFF\xFE" || start[0] != 0 && start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case first == "\xFE\xFF" || start[0] == 0 && start[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return nil
	}
}

// codePageFallback passes UTF-8 through and decodes what is not. Text in a code
// page is almost never valid UTF-8 by chance, so this needs no look ahead.
type codePageFallback struct{ transform.NopResetter }

func (codePageFallback) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && utf8.Valid(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			r = charmap.Windows1252.DecodeByte(src[read])
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
