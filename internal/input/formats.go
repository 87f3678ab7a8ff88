package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/input/parquet"
	"github.com/castctl/castctl/internal/render"
)

// headBytes is how much of a file's start tells its format.
const headBytes = 16

const zipMagic = "PK\x03\x04"

// openData opens a file in the format that its first bytes show. It closes the file if that fails.
func openData(name string, data storage, options Options, report reporter) (file dataFile, err error) {
	head := make([]byte, headBytes)
	size, _ := io.ReadFull(data.pass(false), head) // The next pass meets any error again.
	head = head[:size]
	isNamedParquet := strings.EqualFold(filepath.Ext(name), ".parquet")
	switch {
	case isParquet(head):
		file, err = openParquet(name, data)
	case bytes.HasPrefix(head, []byte(zipMagic)):
		file, err = openWorkbook(name, data, options, report)
	case isNamedParquet && !isText(head):
		err = diag.Errorf(diag.Input, "cannot read %s: it is encrypted, damaged or no Parquet file", name)
	case isNamedParquet && size < len(parquet.Magic):
		const message = "cannot read %s: it has only %s, so it was cut short"
		err = diag.Errorf(diag.Input, message, name, render.Count(size, "byte"))
	default:
		file, err = openText(name, data, options, report)
	}
	if err != nil {
		data.Close()
		return nil, err
	}
	return file, nil
}

func isText(head []byte) bool {
	isControl := func(char rune) bool { return char < ' ' && !strings.ContainsRune("\t\r\n", char) }
	return !bytes.ContainsFunc(head, isControl)
}

// isParquet looks past the magic, which could also start the name of a column.
func isParquet(head []byte) bool {
	rest, found := bytes.CutPrefix(head, []byte(parquet.Magic))
	return found && (len(rest) == 0 || !isText(rest))
}

// formatName is what messages call a file's format.
func formatName(file dataFile) string {
	if _, ok := file.(*parquetFile); ok {
		return "Parquet"
	}
	if delimitedFormat(file) != nil {
		return "delimited text"
	}
	return "JSON"
}

const (
	auditAdvice  = "let the warehouse count the harmed values with the script from castctl audit --sql"
	exportAdvice = "export it as Parquet or CSV"
	unpackAdvice = "unpack it first; castctl itself unpacks text that is compressed with gzip, zstd or bzip2"
)

// unreadableForms are the kinds of file that users mistake for text, by the bytes that they start with.
var unreadableForms = []struct{ start, description, advice string }{
	{zipMagic, "a zip archive or an Excel workbook", "a workbook can be a --table if it is not compressed again"},
	{"PAR1\x15", "a Parquet file", "a Parquet file can be a --table if it is not compressed again"},
	{"PARE\x15", "an encrypted Parquet file", "export it without encryption"},
	{"\xd0\xcf\x11\xe0\xa1\xb1", "an Excel workbook in the old format, or with a password", "save it as xlsx or CSV"},
	{"Obj\x01", "an Avro file", exportAdvice + ", or " + auditAdvice},
	{"SEQ\x06", "a Hadoop SequenceFile", exportAdvice + ", or " + auditAdvice},
	{"RCF\x01", "an RCFile", exportAdvice + ", or " + auditAdvice},
	{"ARROW1\x00", "an Arrow file", exportAdvice},
	{"SQLite format 3", "a SQLite database", exportAdvice},
	{"\xfd7zXZ", "compressed with xz", unpackAdvice},
	{"\x04\x22\x4d\x18", "compressed with LZ4", unpackAdvice},
	{"\x89LZO", "compressed with LZO", unpackAdvice},
	{"\xff\x06\x00\x00sNaPpY", "compressed with Snappy", unpackAdvice},
}

func refuseUnreadable(head []byte, name string) error {
	refuse := func(description, advice string) error {
		return diag.Errorf(diag.Input, "cannot read %s: it is %s", name, description).Hint(advice)
	}
	extension := strings.ToLower(filepath.Ext(name))
	// The letters alone could start a header, such as ORCID.
	isORC := bytes.HasPrefix(head, []byte("ORC")) && (!isText(head) || extension == ".orc")
	if isORC {
		return refuse("an ORC file", "castctl does not read ORC; "+exportAdvice+", or "+auditAdvice)
	}
	for _, form := range unreadableForms {
		if bytes.HasPrefix(head, []byte(form.start)) {
			return refuse(form.description, form.advice)
		}
	}
	if (extension == ".snappy" || extension == ".deflate") && !isText(head) {
		return refuse("compressed with Hadoop's "+extension[1:], unpackAdvice)
	}
	return nil
}

// maxZstdWindow is the zstd command's own limit.
const maxZstdWindow = 128 << 20

// unpacked undoes gzip, zstd and bzip2, and refuses the unreadable forms.
func unpacked(raw io.Reader, name string) (io.Reader, error) {
	buffered := bufio.NewReader(&stickyError{Reader: raw})
	head, _ := buffered.Peek(headBytes) // Read meets the error again
	var plain io.Reader
	var err error
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		plain, err = gzip.NewReader(buffered)
	case isZstd(head):
		// With one decoder it starts no goroutine, and so needs no closing.
		plain, err = zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	case isBzip2(head):
		plain = bzip2.NewReader(buffered)
	default:
		return buffered, refuseUnreadable(head, name)
	}
	if err != nil {
		return nil, located(err, name, 1)
	}
	inner := bufio.NewReader(&stickyError{Reader: plain})
	head, _ = inner.Peek(headBytes)
	return inner, refuseUnreadable(head, name)
}

// isZstd also knows the skippable frame with which some writers start.
func isZstd(head []byte) bool {
	isSkippable := len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
	return isSkippable || bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd"))
}

// isBzip2 looks for the level, and then the mark of a block or of the end.
func isBzip2(head []byte) bool {
	if len(head) < 10 || string(head[:3]) != "BZh" || head[3] < '1' || head[3] > '9' {
		return false
	}
	return string(head[4:10]) == "1AY&SY" || string(head[4:10]) == "\x17\x72\x45\x38\x50\x90"
}

func isOverZstdWindow(err error) bool {
	return errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

// textExtension gives a file's extension in lower case, without that of its compression.
func textExtension(name string) string {
	name = strings.ToLower(name)
	for _, packed := range []string{".gz", ".zst", ".zstd", ".bz2"} {
		name = strings.TrimSuffix(name, packed)
	}
	return filepath.Ext(name)
}
