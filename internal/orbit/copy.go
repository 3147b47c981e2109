package orbit

import (
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// A growingCopy is a base block of any kind, built a vertex at a time.
//
// The images of a block are edge-disjoint exactly when every element that takes
// one of its edges to one of its edges fixes the block. So each edge that
// repeats an orbit, or lies in a short one, forces some elements to fix the
// block, and place refuses a vertex as soon as one of them cannot.
type growingCopy struct {
	*Model
	block    design.Block
	vertexAt []int // of each point, or -1
	vertices []int // placed, in order
	edges    []placedEdge
	uses     []int32 // of each edge orbit
	forced   []int   // indices in Stabilisers
	marks    []mark  // one for each placed vertex

	stamp  int
	wanted []int // stamped points that the forced elements call for
	steps  int64
}

type placedEdge struct{ p, q, orbit int }

type mark struct{ edges, forced int }

func (m *Model) newCopy() *growingCopy {
	return &growingCopy{
		Model: m, block: make(design.Block, m.Pattern.Order()), vertexAt: slices.Repeat([]int{-1}, m.N),
		uses: make([]int32, m.EdgeOrbits()), wanted: make([]int, m.N),
	}
}

// place puts a step's vertex on point p, using only edge orbits from least up.
// If that cannot lead to a base block it changes nothing and returns false.
func (c *growingCopy) place(step Step, p, least int) bool {
	c.steps++
	if c.vertexAt[p] >= 0 {
		return false
	}
	row := c.Row(p)
	for _, u := range step.Back {
		if o := int(row[c.block[u]]); o < least || c.uses[o] > 0 && c.FullOnly() {
			return false
		}
	}
	c.marks = append(c.marks, mark{len(c.edges), len(c.forced)})
	c.block[step.Vertex], c.vertexAt[p], c.vertices = p, step.Vertex, append(c.vertices, step.Vertex)
	ok := true
	for _, u := range step.Back {
		ok = ok && c.addEdge(placedEdge{p, c.block[u], int(row[c.block[u]])})
	}
	if !ok || len(c.forced) > 0 && !c.canBeFixed() {
		c.unplace()
		return false
	}
	return true
}

func (c *growingCopy) unplace() {
	last := len(c.marks) - 1
	mark := c.marks[last]
	for _, e := range c.edges[mark.edges:] {
		c.uses[e.orbit]--
	}
	c.vertexAt[c.block[c.vertices[last]]] = -1
	c.marks, c.vertices = c.marks[:last], c.vertices[:last]
	c.edges, c.forced = c.edges[:mark.edges], c.forced[:mark.forced]
}

// addEdge adds e, and forces the elements that take an edge of the block to it.
func (c *growingCopy) addEdge(e placedEdge) bool {
	c.edges = append(c.edges, e)
	if c.uses[e.orbit]++; c.uses[e.orbit] == 1 && !c.IsShort(e.orbit) {
		return true
	}
	// So many elements take one edge of the orbit to another. All of them but
	// the identity must be among those that can fix a block.
	missing := int(c.uses[e.orbit])*(c.Order/len(c.Edges(e.orbit))) - 1
	for _, from := range c.edges {
		if from.orbit != e.orbit {
			continue
		}
		c.steps += int64(len(c.Stabilisers))
		for i, g := range c.Stabilisers {
			if p, q := g[from.p], g[from.q]; p == e.p && q == e.q || p == e.q && q == e.p {
				missing--
				if !slices.Contains(c.forced, i) {
					c.forced = append(c.forced, i)
				}
			}
		}
	}
	return missing == 0
}

// canBeFixed is false if some forced element cannot fix any completion of the
// block. For a whole block it is true only if all of them fix it.
func (c *growingCopy) canBeFixed() bool {
	c.stamp++
	room, class := len(c.block)-len(c.vertices), c.Pattern.classes()
	for _, i := range c.forced {
		g := c.Stabilisers[i]
		c.steps += int64(len(c.vertices))
		for _, v := range c.vertices {
			p := g[c.block[v]]
			if w := c.vertexAt[p]; w >= 0 && class[w] != class[v] {
				return false
			} else if w < 0 && c.wanted[p] != c.stamp {
				c.wanted[p] = c.stamp
				if room--; room < 0 {
					return false
				}
			}
		}
		for _, e := range c.edges {
			if u, v := c.vertexAt[g[e.p]], c.vertexAt[g[e.q]]; u >= 0 && v >= 0 && !c.Pattern.Adjacent(u, v) {
				return false
			}
		}
	}
	return true
}

// orbits appends the distinct edge orbits that the block meets.
func (c *growingCopy) orbits(out []int) []int {
	for _, e := range c.edges {
		if c.uses[e.orbit] == 1 || !slices.Contains(out, e.orbit) {
			out = append(out, e.orbit)
		}
	}
	return out
}
