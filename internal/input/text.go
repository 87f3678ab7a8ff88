// Package input reads text files and data files as people really save them.
package input

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/castctl/castctl/diag"
)

// ReadText reads a whole file, or standard input for "-", and decodes it as DecodeText does.
func ReadText(path string, encoding Encoding, limit int64) (*diag.Source, []diag.Warning, error) {
	file, name, err := open(path)
	if err != nil {
		return nil, nil, err
	}
	if path != Stdin {
		defer file.Close()
	}
	plain, err := unpacked(file, name)
	if err != nil {
		return nil, nil, err
	}
	var buffer bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		buffer.Grow(int(min(info.Size(), limit)) + bytes.MinRead) // This saves copying the text as it grows.
	}
	// UTF-32 takes four bytes where UTF-8 takes one, and four more for its byte-order mark.
	_, err = buffer.ReadFrom(io.LimitReader(plain, 4*(limit+1)))
	data := buffer.Bytes()
	if err != nil {
		return nil, nil, located(err, name, 1+countLines(string(data)))
	}
	if source, warnings := decodeAmbiguous(name, data, encoding); source != nil {
		return source, warnings, nil
	}
	return DecodeText(name, data, encoding, limit)
}

// DecodeText turns bytes into text, and warns if it had to guess their encoding. It may cut a text that is longer
// than limit bytes, but never to less than that.
//
// Valid UTF-8 is taken as UTF-8 even if another encoding is given, which may be meant for the data files alone.
func DecodeText(name string, data []byte, encoding Encoding, limit int64) (*diag.Source, []diag.Warning, error) {
	if utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		return diag.NewSource(name, strings.TrimPrefix(string(data), "\uFEFF")), nil, nil
	}
	var warnings []diag.Warning
	warn := func(guessed Encoding) {
		if guessed != utf8Encoding() {
			warnings = append(warnings, guessWarning(name, guessed))
		}
	}
	text, err := io.ReadAll(io.LimitReader(newDecoder(bytes.NewReader(data), encoding, warn), limit))
	if err != nil {
		return nil, nil, located(err, name, 1+countLines(string(text)))
	}
	return diag.NewSource(name, string(text)), warnings, nil
}
