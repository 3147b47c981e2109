package files

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// The first bytes of a compressed file.
const (
	gzipMagic = "\x1f\x8b"
	xzMagic   = "\xfd7zXZ\x00"
)

// ReadPlain gives read the content of r, with gzip or xz compression and UTF-16
// undone. It knows those by their first bytes. A compressed file that is cut short
// or damaged is an error, even if read stops before it gets to the damage.
func ReadPlain(r io.Reader, read func(io.Reader) error) error {
	in := bufio.NewReaderSize(r, 1<<16)
	head, err := in.Peek(len(xzMagic))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	content := &decompressed{}
	switch {
	case startsAs(head, gzipMagic):
		content.from, err = gzip.NewReader(in)
	case startsAs(head, xzMagic):
		content.from, err = newWholeXZ(in)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")):
		return read(transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
	default:
		return read(in)
	}
	if err != nil {
		return damaged(err)
	}
	if err := read(content); err != nil || content.err != nil {
		return err // read has met the end, or the damage
	}
	// The checksums come last.
	_, err = io.Copy(io.Discard, content)
	return err
}

// startsAs reports whether a file starts with some bytes, or ends within them.
func startsAs(head []byte, magic string) bool {
	n := min(len(head), len(magic))
	return n > 0 && string(head[:n]) == magic[:n]
}

// damaged does not wrap its cause, which may be an io.EOF that a caller would take for the end.
func damaged(cause error) error {
	return fmt.Errorf("the compressed file is cut short or damaged: %s", cause.Error())
}

// decompressed is the content of a compressed file. It gives io.EOF only at the end of a whole
// file, and repeats its error, since a reader that looks ahead may drop the first.
type decompressed struct {
	from io.Reader
	err  error
}

func (d *decompressed) Read(p []byte) (int, error) {
	if d.err != nil {
		return 0, d.err
	}
	n, err := d.from.Read(p)
	switch {
	case err == nil:
	case errors.Is(err, io.EOF):
		d.err = io.EOF
	default:
		d.err = damaged(err)
	}
	if n > 0 {
		return n, nil
	}
	return 0, d.err
}

// A wholeXZ reads an xz file, and gives io.EOF only if the file is whole. The xz package
// also gives it for a file that is cut or damaged between two blocks. So a stream
// of our own is put after the file, and only a whole file lets its text come out.
type wholeXZ struct{ text *bufio.Reader }

const endMark = "\x00the xz file is whole\x00"

func newWholeXZ(file io.Reader) (io.Reader, error) {
	var last bytes.Buffer
	w, err := xz.WriterConfig{DictCap: lzma.MinDictCap}.NewWriter(&last)
	if err != nil {
		return nil, err
	}
	_, err = io.WriteString(w, endMark)
	err = errors.Join(err, w.Close())
	if err != nil {
		return nil, err
	}
	text, err := xz.NewReader(io.MultiReader(file, &last))
	if err != nil {
		return nil, err
	}
	return wholeXZ{bufio.NewReaderSize(text, 1<<16)}, nil
}

// Read holds back as many bytes as the mark has.
func (x wholeXZ) Read(p []byte) (int, error) {
	rest, err := x.text.Peek(len(endMark) + 1)
	switch {
	case err == nil:
		return x.text.Read(p[:min(len(p), x.text.Buffered()-len(endMark))])
	case errors.Is(err, io.EOF) && string(rest) != endMark:
		return 0, io.ErrUnexpectedEOF
	}
	return 0, err
}
