package dlx

import "sort"

// A ranking orders the primary items by how often they have failed. It breaks
// the ties between those with fewest options.
type ranking struct {
	order, rank []int32
	failures    []int64 // by rank
}

func newRanking(items int) ranking {
	r := ranking{make([]int32, items), make([]int32, items), make([]int64, items)}
	for i := range int32(items) {
		r.order[i] = i
		r.rank[i] = i
	}
	return r
}

func (r *ranking) promote(item int32) {
	from := r.rank[item]
	to := int32(sort.Search(int(from), func(i int) bool { return r.failures[i] == r.failures[from] }))
	other := r.order[to]
	r.order[from], r.order[to], r.rank[other], r.rank[item] = other, item, from, to
	r.failures[to]++
}

func (r *ranking) set(to *ranking) {
	r.order = append(r.order[:0], to.order...)
	r.rank = append(r.rank[:0], to.rank...)
	r.failures = append(r.failures[:0], to.failures...)
}

// ranking returns that of the representation, or an empty one.
func (s *search) ranking() *ranking {
	if e, ok := s.matrix.(*countersMatrix); ok {
		return &e.ranking
	}
	return &ranking{}
}
