package points

import "context"

// listRows returns a frame of every row.
func (p *Problem) listRows(ctx context.Context) (*frame, error) {
	f := &frame{}
	f.reset(p, int(p.rows))
	r := make(row, p.columns())
	at := 0
	columns := p.columns()
	var counts []int
	var extend func(block, left int)
	extend = func(block, left int) {
		if left == 0 {
			cells := f.entries[at/64*columns*64+at%64:]
			for j, entry := range r {
				cells[64*j] = entry
			}
			at++
			return
		}
		if left > 2 && ctx.Err() != nil {
			return
		}
		for b := block; b+left <= p.blocks; b++ {
			for i, entries := range p.degrees.vertices {
				counts[i]--
				if counts[i] >= 0 {
					for _, r[b] = range entries {
						extend(b+1, left-1)
					}
				}
				counts[i]++
			}
			r[b] = 0
		}
	}
	for i, t := range p.types {
		slots := 0
		for _, count := range t.counts {
			slots += count
		}
		counts = append(counts[:0], t.counts...)
		r[p.cellColumn()] = byte(t.cell)
		if !p.degrees.isTrivial {
			r[p.typeColumn()] = byte(i)
		}
		extend(0, slots)
	}
	for b := range p.blocks {
		for v := range p.pattern.Order() {
			f.slots = append(f.slots, slot{column: int32(b), entry: int32(v + 1)})
		}
	}
	f.finish(p)
	return f, ctx.Err()
}
