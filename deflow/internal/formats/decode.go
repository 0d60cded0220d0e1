package formats

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

func starts(data []byte, mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }

func isZip(data []byte) bool { return starts(data, "PK\x03\x04") || starts(data, "PK\x05\x06") }

// Decode returns a text file as UTF-8 with "\n" for every line end. It may overwrite data.
// Text that is not Unicode is guessed to be Windows-1252, which can garble a name but never a number.
func Decode(data []byte) (text []byte, guessed bool, err error) {
	switch {
	case starts(data, "\xD0\xCF\x11\xE0"):
		return nil, false, errors.New("this is an old .xls workbook, or one with a password: " +
			"save it as .xlsx with no password, or as CSV")
	case starts(data, "\x1F\x8B"):
		return nil, false, errors.New("this is a gzip archive: unpack it first")
	case starts(data, "%PDF"):
		return nil, false, errors.New("this is a PDF: save the times as CSV or .xlsx")
	}
	source := wideEncoding(data)
	guessed = source == nil && !utf8.Valid(data)
	if guessed {
		data = fromWindows1252(bytes.TrimPrefix(data, []byte(byteOrderMark)))
	} else if source != nil {
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return nil, false, err
		}
	}
	// DOS ends a text file with ^Z, and some programs pad one with NULs.
	data = bytes.TrimRight(bytes.TrimLeft(data, byteOrderMark), "\x00\x1A")
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, false, errors.New("this is not a text file or an xlsx workbook: save the times as CSV or .xlsx")
	}
	return plainLineEnds(data), guessed, nil
}

// fromWindows1252 decodes a text that is not valid UTF-8. A file that was edited in two programs may mix both
// encodings, so its UTF-8 characters are kept unless the stray bytes outnumber them.
func fromWindows1252(data []byte) []byte {
	surplus := 0 // of UTF-8 characters over stray bytes
	for rest := data; len(rest) > 0; {
		_, size := utf8.DecodeRune(rest)
		if size > 1 {
			surplus++
		} else if rest[0] >= utf8.RuneSelf {
			surplus--
		}
		rest = rest[size:]
	}
	text := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 || surplus < 0 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// wideEncoding recognises UTF-16 and UTF-32 by their byte-order mark. It recognises UTF-16 without a mark by its
// ASCII characters, in which every second byte is zero.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts(data, "\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts(data, "\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts(data, "\xFF\xFE"), zeros[1]-zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts(data, "\xFE\xFF"), zeros[0]-zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func plainLineEnds(text []byte) []byte {
	for _, rare := range []string{"\u0085", "\u2028", "\u2029", "\r\r\n"} {
		if bytes.Contains(text, []byte(rare)) {
			text = bytes.ReplaceAll(text, []byte(rare), []byte("\n"))
		}
	}
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	plain := text[:0]
	for i, b := range text {
		switch {
		case b != '\r':
			plain = append(plain, b)
		case i+1 == len(text) || text[i+1] != '\n':
			plain = append(plain, '\n')
		}
	}
	return plain
}
