// Package textfile reads the text files that deflow wrote and a person may have saved again.
package textfile

import (
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Read returns at most limit bytes of a file. A byte-order mark is dropped, and the UTF-16 that it may announce
// becomes UTF-8. The error leaves out the path, which callers name.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w: check the path", errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }() // nothing was written
	text := transform.NewReader(file, unicode.BOMOverride(encoding.Nop.NewDecoder()))
	return io.ReadAll(io.LimitReader(text, limit))
}
