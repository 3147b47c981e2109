package files

import (
	"bufio"
	"compress/gzip"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ulikunitz/xz"
)

// A Draft is a file being written. Nothing appears under its name before
// Commit, unless the name is that of a device or a pipe.
type Draft struct {
	*bufio.Writer
	path       string
	file       *os.File
	inPlace    bool
	compressor io.Closer
}

// Create starts a file, which is compressed if its name ends in .gz or .xz. A
// file that it replaces passes on its permissions, and a link is followed.
func Create(path string) (*Draft, error) {
	d := &Draft{path: path}
	old, err := os.Stat(path)
	d.inPlace = err == nil && !old.Mode().IsRegular()
	if d.inPlace {
		d.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	} else {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			d.path = target
		}
		temporary := filepath.Join(filepath.Dir(d.path), ".gdesign-"+rand.Text()[:12]+".tmp")
		d.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	if old != nil && !d.inPlace {
		_ = d.file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	var out io.Writer = d.file
	switch filepath.Ext(path) {
	case ".gz":
		w := gzip.NewWriter(out)
		out = w
		d.compressor = w
	case ".xz":
		w, err := xz.NewWriter(out)
		if err != nil {
			d.Discard()
			return nil, cannotWrite(path, err)
		}
		out = w
		d.compressor = w
	}
	d.Writer = bufio.NewWriterSize(named{out, path}, 1<<16)
	return d, nil
}

// named makes a writer's errors name the file that the user asked for.
type named struct {
	io.Writer
	path string
}

func (n named) Write(p []byte) (int, error) {
	written, err := n.Writer.Write(p)
	return written, cannotWrite(n.path, err)
}

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Commit puts the file in place.
func (d *Draft) Commit() error { return d.commitAs(d.path) }

// commitAs puts the file in place under another name in the same folder.
func (d *Draft) commitAs(path string) error {
	defer d.Discard()
	if err := d.Flush(); err != nil {
		return err
	}
	var err error
	if d.compressor != nil {
		err = d.compressor.Close()
	}
	if err == nil && !d.inPlace {
		err = d.file.Sync()
	}
	if err == nil {
		err = d.file.Close()
	}
	if err == nil && !d.inPlace {
		err = os.Rename(d.file.Name(), path)
	}
	return cannotWrite(path, err)
}

// CommitPartial keeps an unfinished file beside the one that it was to replace,
// and returns its name.
func (d *Draft) CommitPartial() (string, error) {
	path := d.path
	if !d.inPlace {
		path += ".partial"
	}
	return path, d.commitAs(path)
}

// KeepOld moves the file that Commit would replace to a free name beside it, and returns that.
func (d *Draft) KeepOld() (string, error) {
	name := d.path + ".old"
	for i := 2; ; i++ {
		if _, err := os.Lstat(name); err != nil {
			return name, cannotWrite(name, os.Rename(d.path, name))
		}
		name = fmt.Sprint(d.path, ".old", i)
	}
}

// Discard drops the file, unless it is committed.
func (d *Draft) Discard() {
	_ = d.file.Close() // there is nothing left to lose
	if !d.inPlace {
		_ = os.Remove(d.file.Name())
	}
}

// Write makes a whole file or leaves the old one.
func Write(path string, fill func(w io.Writer) error) error {
	d, err := Create(path)
	if err != nil {
		return err
	}
	defer d.Discard()
	if err := fill(d); err != nil {
		return err
	}
	return d.Commit()
}

// WriteText is [Write] for content that is at hand.
func WriteText(path, text string) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// Slug turns a label into a short, safe part of a file name.
func Slug(label string) string {
	words := strings.FieldsFunc(label, func(r rune) bool {
		return (r < '0' || r > '9') && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z')
	})
	return fmt.Sprintf("%.40s", strings.Join(words, "-"))
}
