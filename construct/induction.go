package construct

import (
	"slices"

	"github.com/thetadesigns/gdesign/internal/field"
	"github.com/thetadesigns/gdesign/internal/theorem"
)

// A scheme is an induction that may close the orders weight*u + common + extra: see docs/certificates.md.
type scheme struct{ weight, k, common, extra int }

func (s scheme) order(u int) int { return s.weight*u + s.common + s.extra }

// base is the scheme that fills the groups.
func (s scheme) base() scheme { return scheme{s.weight, s.k, s.common, 0} }

func (s scheme) fillers() []shape {
	fillers := []shape{multipartite(s.k, s.weight), multipartite(s.k+1, s.weight)}
	if s.extra > 0 {
		fillers = append(fillers, withExtra(s.k, s.weight, s.extra))
	}
	return fillers
}

// hole is what the window's orders must have as a hole, beside being whole.
func (s scheme) hole() int {
	if s.extra > 0 {
		return 0
	}
	return s.common
}

// A spacing says which q an induction uses: their period, and the largest gap between them, or 0 if there are none.
type spacing struct{ period, gap int }

// A window is the u that an induction starts from.
type window struct{ from, end int }

// schemes lists those whose hosts may exist, for a residue.
func (p *proof) schemes(r int) (list []scheme) {
	for _, w := range field.Divisors(p.modulus) {
		for k := max(p.colours, 2); k <= p.widest; k++ {
			var own []scheme
			for common := r % w; common < p.modulus && len(own) < 2; common += w {
				if p.isAdmissible(common) && (common <= 1 || r%w > 1) {
					own = append(own, scheme{w, k, common, 0})
				}
			}
			for i := 0; i < 4 && r%w > 1; i++ {
				if common := i % 2; p.isAdmissible(common) {
					own = append(own, scheme{w, k, common, r%w - common + i/2*w})
				}
			}
			list = append(list, slices.DeleteFunc(own, func(s scheme) bool {
				return slices.ContainsFunc(s.fillers(), func(h shape) bool { return !p.admits(h) }) ||
					p.spacing(s).gap == 0 ||
					p.spacing(s.base()).gap == 0
			})...)
		}
	}
	return list
}

func (p *proof) isAdmissible(n int) bool { return slices.Contains(p.residues, n%p.modulus) }

func (p *proof) spacing(s scheme) spacing {
	const longest = 200_000 // a period; a longer one is slow to check
	if known, ok := p.spacings[s]; ok {
		return known
	}
	cycle := p.modulus / s.weight
	sp := spacing{period: cycle}
	primes := [][2]int{}
	for prime := 2; prime < s.k && sp.period <= longest; prime++ {
		if len(field.Divisors(prime)) > 2 {
			continue
		}
		power := prime
		for power < s.k {
			power *= prime
		}
		factor := power
		if prime > 3 && cycle%prime != 0 { // its multiples would lengthen the period, and hardly shorten a gap
			factor = prime
		}
		sp.period = sp.period / field.GCD(sp.period, factor) * factor
		primes = append(primes, [2]int{prime, power})
	}
	keeps := make([]bool, cycle)
	for q := range keeps {
		keeps[q] = p.isAdmissible(s.base().order(q)) && !slices.ContainsFunc(p.residues, func(r int) bool {
			return (r-s.order(0))%s.weight == 0 && !p.isAdmissible(r+p.modulus-s.weight*s.k*q%p.modulus)
		})
	}
	for q, last := 0, -1; q <= 2*sp.period && sp.period <= longest; q++ {
		if keeps[q%cycle] &&
			!slices.ContainsFunc(primes, func(f [2]int) bool {
				return q%f[0] == 0 && (q%f[1] != 0 || sp.period%f[1] != 0)
			}) {
			if last >= 0 {
				sp.gap = max(sp.gap, q-last)
			}
			last = q
		}
	}
	p.spacings[s] = sp
	return sp
}

// window returns the first window of a scheme in which every host is at hand, if there is one early enough.
func (p *proof) window(s scheme) (w window, ok bool) {
	// The latest order to start from, in multiples of 2e, trades time for a theorem with very many possible exceptions.
	const latest = 250
	if slices.ContainsFunc(s.fillers(), func(h shape) bool { return !p.has(h) }) {
		return w, false
	}
	reach := s.k * p.spacing(s).gap
	w.from = 1
	if s.extra > 0 {
		base, ok := p.window(s.base())
		if !ok {
			return w, false
		}
		w.from = max(base.from-reach, 1)
	}
	for u := w.from; s.order(w.from) <= latest*p.modulus; u++ {
		w.end = (s.k + 1) * (w.from + reach)
		if u >= w.end {
			return w, true
		}
		if n := s.order(u); p.isAdmissible(n) && (!p.has(holed(n, s.hole())) || !p.has(holed(n, 0))) {
			w.from = u + 1
		}
	}
	return w, false
}

func (p *proof) claim(s scheme, w window) theorem.Step {
	return theorem.Step{
		Rule:   theorem.Induction,
		K:      s.k,
		Weight: s.weight,
		Common: s.common,
		Extra:  s.extra,
		From:   w.from,
		Period: p.spacing(s).period,
	}
}

// byTriples returns what the proof by triple systems needs for a residue.
func (p *proof) byTriples(r int) []shape {
	return []shape{multipartite(3, p.modulus/2), holed(p.modulus+r, r), holed(p.modulus+r, 0), holed(2*p.modulus+r, 0)}
}
