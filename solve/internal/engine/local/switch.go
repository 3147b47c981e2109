package local

import "slices"

// A link is the edge of a trail from one position to the next.
type link struct{ trail, at int }

func (s *trader) points(l link) (int32, int32) {
	return s.trails[l.trail][l.at], s.trails[l.trail][l.at+1]
}

// linkOf returns the link of the edge xy, if it is an edge.
func (s *trader) linkOf(edge [2]int32) (link, bool) {
	there := s.position(edge[0], edge[1])
	back := s.position(edge[1], edge[0])
	return link{int(there.trail), int(min(there.at, back.at))}, there.trail >= 0
}

// rejoined returns the edges that a block needs in place of two of its links, so
// that its trails still join its ends. Within one trail the part between the
// links is reversed; two trails exchange their tails.
func (s *trader) rejoined(k, l link) [2][2]int32 {
	a, b := s.points(k)
	c, d := s.points(l)
	if k.trail == l.trail {
		return [2][2]int32{{a, c}, {b, d}}
	}
	return [2][2]int32{{a, d}, {c, b}}
}

func (s *trader) randomLink(b int) link {
	lengths := s.lengths(b)
	l := link{3 * b, s.random.below(lengths[0] + lengths[1] + lengths[2])}
	for i := 0; l.at >= lengths[i]; i++ {
		l = link{l.trail + 1, l.at - lengths[i]}
	}
	return l
}

// trySwitch picks two links of block b. If the edges that would rejoin it are
// in one other block, which those links would rejoin in turn, it may swap them.
func (s *trader) trySwitch(b int) {
	s.budget.left -= 2
	k, l := s.randomLink(b), s.randomLink(b)
	if s.spans && k.trail != l.trail && s.random.below(4) > 0 { // aim at a length that is wanted
		l.at = k.at + len(s.trails[l.trail]) - 1 - s.want[s.random.below(3)]
		if l.at < 0 || l.at+1 >= len(s.trails[l.trail]) {
			return
		}
	}
	wanted := s.rejoined(k, l)
	m, okM := s.linkOf(wanted[0])
	n, okN := s.linkOf(wanted[1])
	other := m.trail / 3
	if !okM || !okN || other != n.trail/3 || other == b || m == n {
		return
	}
	for _, edge := range s.rejoined(m, n) {
		if back, ok := s.linkOf(edge); !ok || back != k && back != l {
			return
		}
	}
	if slices.ContainsFunc([]link{k, l, m, n}, func(l link) bool { return s.isFixed(s.points(l)) }) {
		return
	}
	if s.accepts(s.switchRise(k, l) + s.switchRise(m, n)) {
		s.rejoin(k, l)
		s.rejoin(m, n)
		s.relist(b)
		s.relist(other)
	}
}

func (s *trader) switchRise(k, l link) int {
	if k.trail == l.trail {
		return 0
	}
	tail := func(l link) int { return len(s.trails[l.trail]) - l.at }
	return s.lengthRise(k.trail, l.trail, tail(l)-tail(k))
}

func (s *trader) rejoin(k, l link) {
	p, q := s.trails[k.trail], s.trails[l.trail]
	if k.trail == l.trail {
		slices.Reverse(p[min(k.at, l.at)+1 : max(k.at, l.at)+1])
		s.index(k.trail, min(k.at, l.at))
		return
	}
	s.scratch[0] = append(s.scratch[0][:0], p[k.at+1:]...)
	s.trails[k.trail] = append(p[:k.at+1], q[l.at+1:]...)
	s.trails[l.trail] = append(q[:l.at+1], s.scratch[0]...)
	s.index(k.trail, k.at)
	s.index(l.trail, l.at)
}
