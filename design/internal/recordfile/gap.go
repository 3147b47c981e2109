package recordfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/thetadesigns/gdesign/design/internal/blocklist"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// gapStart matches a record of GAP, or a list of them, perhaps in an assignment.
var gapStart = scan.Pattern(`^(\w+\s*:=\s*|return\s+)?(\[\s*)?rec\s*\(`)

// readGAP yields the block designs of GAP's DESIGN package, each as K_k on K_v.
func (rd Reader) readGAP(src *scan.Source, yield func(Record, error) bool) error {
	first := src.Line
	var text []byte
	for line := first; ; {
		if _, err := src.NextContent(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		text = append(text, bytes.Repeat([]byte("\n"), min(src.Line-line, scan.MaxLine))...)
		more, err := src.ReadLine()
		if err != nil {
			return err
		}
		text = append(text, scan.WithoutComment(more)...)
		line = src.Line
		if len(text) > scan.MaxLine {
			return fmt.Errorf("the GAP records are over the limit of %d MiB", scan.MaxLine>>20)
		}
	}
	values, err := scan.Literals(scan.Field{
		Text: strings.ReplaceAll(strings.TrimPrefix(string(text), "return"), "\\\n", ""),
		Line: first,
	})
	if err != nil {
		return err
	}
	for _, value := range values {
		records := []scan.Literal{value}
		if value.IsList && value.Word == "" {
			records = value.Items
		}
		for _, v := range records {
			if rec, err := rd.blockDesign(v); !yield(rec, scan.AtLine(v.Line, err)) {
				return nil
			}
		}
	}
	return io.EOF
}

func (rd Reader) blockDesign(v scan.Literal) (Record, error) {
	component := func(name string) scan.Literal {
		for _, item := range v.Items {
			if item.Key == name {
				return item
			}
		}
		return scan.Literal{}
	}
	blocks := component("blocks").Items
	points := component("v")
	n, err := scan.Number(points.Word)
	if v.Word != "rec" || len(blocks) == 0 || err != nil {
		return Record{}, fmt.Errorf("%q is not a block design of GAP's DESIGN, with the components v and blocks",
			scan.Brief(v.Name()))
	}
	k := len(blocks[0].Items)
	rec := Record{
		Line:  v.Line,
		Graph: scan.Field{Text: fmt.Sprint("K", k), Line: v.Line},
		Host:  scan.Field{Text: fmt.Sprint("K", n), Line: points.Line},
	}
	rec.Blocks = blocklist.NewReader(1, func() blocklist.Shape { return rd.Shape(rec) })
	if err := rec.Blocks.StartFamily(); err != nil {
		return Record{}, err
	}
	for _, block := range blocks {
		if len(block.Items) != k {
			return Record{}, scan.AtLine(block.Line, fmt.Errorf(
				"the blocks have %d and %d points, and a design has copies of one graph", k, len(block.Items)))
		}
		for _, point := range block.Items {
			label, err := scan.Number(point.Name())
			err = cmp.Or(err, rec.Blocks.AddLabel(label))
			if err != nil {
				return Record{}, scan.AtLine(point.Line, err)
			}
		}
		if err := rec.Blocks.EndBlock(block.Line); err != nil {
			return Record{}, err
		}
	}
	if covered, pairs := len(blocks)*k*(k-1), n*(n-1); pairs > 0 && covered%pairs == 0 {
		rec.Index = covered / pairs
	}
	for _, name := range []string{"autSubgroup", "autGroup"} {
		switch group := component(name); {
		case strings.HasPrefix(group.Text, "<"):
			rd.Notes.Warn(group.Line, "GAP left out the generators of "+name+
				", so it is not checked; show them with Print")
		case group.Text != "":
			rec.Group = cmp.Or(rec.Group, &Group{})
			rec.Group.Generators = append(rec.Group.Generators, group.Text)
		}
	}
	rec.Families = []Family{{Blocks: rec.Blocks.Stores[0]}}
	return rec, nil
}
