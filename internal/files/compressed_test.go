package files_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"

	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

var plainText = strings.Repeat("a b\na\nb\n", 5)

// compressors each give plainText in several blocks.
var compressors = map[string]func(*testing.T) []byte{
	"gzip": func(t *testing.T) []byte {
		var out bytes.Buffer
		w := gzip.NewWriter(&out)
		for line := range strings.Lines(plainText) {
			_, err := io.WriteString(w, line)
			testkit.OK(t, err)
			testkit.OK(t, w.Flush())
		}
		testkit.OK(t, w.Close())
		return out.Bytes()
	},
	"xz in Go": func(t *testing.T) []byte {
		var out bytes.Buffer
		w, err := xz.WriterConfig{BlockSize: 6, DictCap: 4096}.NewWriter(&out)
		testkit.OK(t, err)
		_, err = io.WriteString(w, plainText)
		testkit.OK(t, err)
		testkit.OK(t, w.Close())
		return out.Bytes()
	},
	"xz": func(t *testing.T) []byte {
		testkit.Need(t, "xz")
		cmd := exec.CommandContext(t.Context(), "xz", "-0", "-T2", "--block-size=6")
		cmd.Stdin = strings.NewReader(plainText)
		out, err := cmd.Output()
		testkit.OK(t, err)
		return out
	},
}

func plain(file []byte) (text []byte, err error) {
	err = files.ReadPlain(bytes.NewReader(file), func(r io.Reader) error {
		text, err = io.ReadAll(r)
		return err
	})
	return text, err
}

func TestACompressedFileCutAtAnyByteIsRefused(t *testing.T) {
	for name, compress := range compressors {
		t.Run(name, func(t *testing.T) {
			file := compress(t)
			for size := 1; size < len(file); size++ {
				if text, err := plain(file[:size]); err == nil {
					t.Errorf("its first %d of %d bytes read as %q", size, len(file), text)
				}
				readNothing := func(io.Reader) error { return nil }
				if files.ReadPlain(bytes.NewReader(file[:size]), readNothing) == nil {
					t.Errorf("a reader that stops early misses the cut after %d bytes", size)
				}
			}
			for _, whole := range [][]byte{file, slices.Concat(file, file)} {
				text, err := plain(whole)
				if err != nil || string(text) != strings.Repeat(plainText, len(whole)/len(file)) {
					t.Errorf("a whole file reads as %q, %v", text, err)
				}
			}
		})
	}
}

func TestDamageToAnyByteOfXZIsRefused(t *testing.T) {
	file := compressors["xz in Go"](t)
	const magic = 6
	for i := magic; i < len(file); i++ {
		changed := slices.Clone(file)
		changed[i] ^= 0x10
		// The size of an LZMA chunk may be too large without harm, if the text comes out right.
		text, err := plain(changed)
		inIndexOrFooter := i >= len(file)-32
		if err == nil && (inIndexOrFooter || string(text) != plainText) {
			t.Errorf("with byte %d changed it reads as %q", i, text)
		}
	}
	if _, err := plain(append(file, 0, 0, 0, 0)); err != nil {
		t.Errorf("padding after the footer gives %v", err)
	}
}
