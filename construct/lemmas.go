package construct

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/instances"
)

// paperDesigns returns the paper's decompositions for a theta graph, by hostKey,
// with their blocks in the order of g's own vertices.
func paperDesigns(g design.Graph) (map[string]design.Design, error) {
	text, err := instances.Read("paper-designs")
	if err != nil {
		return nil, err
	}
	ours, _ := g.ThetaPaths()
	name := fmt.Appendf(nil, `"theta(%d,%d,%d)"`, len(ours[0])-1, len(ours[1])-1, len(ours[2])-1)
	var lines []byte
	for line := range bytes.Lines(text) {
		if bytes.Contains(line, name) {
			lines = append(lines, line...)
		}
	}
	designs := map[string]design.Design{}
	for rec, err := range design.ReadRecords(bytes.NewReader(lines)) {
		if err != nil {
			return nil, err
		}
		theirs, _ := rec.Graph.ThetaPaths()
		from, to := slices.Concat(theirs[:]...), slices.Concat(ours[:]...)
		d := design.Design{Graph: g, Host: rec.Host}
		for _, family := range rec.Families {
			var blocks []design.Block
			for block := range family.Blocks {
				relabelled := make(design.Block, len(block))
				for i, v := range to {
					relabelled[v] = block[from[i]]
				}
				blocks = append(blocks, relabelled)
			}
			d.Families = append(d.Families, design.NewFamily(family.Group, blocks...))
		}
		designs[hostKey(rec.Host)] = d
	}
	return designs, nil
}

// hostKey names a complete, multipartite or holed host whatever its labelling,
// and is "" for a host that is given by its edges, whose name proves nothing,
// or whose index is above 1.
func hostKey(h design.Host) string {
	n, hole := h.Order(), h.Hole()
	if h.Index() > 1 {
		return ""
	}
	if h.IsComplete() {
		return fmt.Sprintf("K%d", n)
	}
	if h.Parts() == nil && hole == 0 {
		return ""
	}
	return h.String()
}
