package group

// Cosets are the left cosets of a subgroup: an orbit of the group, whose first
// point has that subgroup for its stabiliser.
type Cosets struct {
	Stabiliser *Subgroup
	Of         []uint16 // the coset of each element
	Leaders    []uint16 // an element of each coset
}

// Cosets returns the cosets of h.
func (g *Group) Cosets(h *Subgroup) *Cosets {
	c := &Cosets{Stabiliser: h, Of: make([]uint16, g.Order)}
	seen := make([]bool, g.Order)
	for x := range g.Order {
		if seen[x] {
			continue
		}
		for _, a := range h.Elements {
			y := g.Mul(x, a)
			c.Of[y] = uint16(len(c.Leaders))
			seen[y] = true
		}
		c.Leaders = append(c.Leaders, uint16(x))
	}
	return c
}

// Image returns the coset to which an element takes another.
func (g *Group) Image(c *Cosets, x, coset int) int { return int(c.Of[g.Mul(x, int(c.Leaders[coset]))]) }

// An Action is a group that permutes the points 0, 1, ... in some orbits.
type Action struct {
	*Group
	Orbits []Orbit
}

// An Orbit gives each coset a point.
type Orbit struct {
	*Cosets
	Points []int
}

// Perm returns the image of each point under an element.
func (a Action) Perm(x int) []int {
	n := 0
	for _, o := range a.Orbits {
		n += len(o.Points)
	}
	perm := make([]int, n)
	for _, o := range a.Orbits {
		for coset, p := range o.Points {
			perm[p] = o.Points[a.Image(o.Cosets, x, coset)]
		}
	}
	return perm
}
