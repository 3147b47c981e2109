package dlx

import (
	"math/big"
	"math/bits"
)

// A packedCount is a count below 2^63, or else that plus the place of a large one.
type packedCount uint64

// isLarge marks a count that is held in largeCounts.
const isLarge packedCount = 1 << 63

// largeCounts holds the counts that do not fit. Those that a table has are
// never changed, and the others are used again.
type largeCounts struct {
	numbers []*big.Int
	isKept  []bool
	free    []packedCount
	room    int // bytes that may still be kept
	term    big.Int
}

func (l *largeCounts) value(t packedCount) *big.Int {
	if t < isLarge {
		return new(big.Int).SetUint64(uint64(t))
	}
	return new(big.Int).Set(l.numbers[t-isLarge])
}

// add returns sum + term*times, and takes over both.
func (l *largeCounts) add(sum, term packedCount, times uint64) packedCount {
	high, low := bits.Mul64(uint64(term), times)
	if total := sum + packedCount(low); high == 0 && (sum|term|packedCount(low)|total) < isLarge {
		return total
	}
	return l.addLarge(sum, term, times)
}

func (l *largeCounts) addLarge(sum, term packedCount, times uint64) packedCount {
	if sum < isLarge || l.isKept[sum-isLarge] {
		if len(l.free) == 0 {
			l.free = append(l.free, isLarge+packedCount(len(l.numbers)))
			l.numbers = append(l.numbers, new(big.Int))
			l.isKept = append(l.isKept, false)
		}
		own := l.free[len(l.free)-1]
		l.load(l.numbers[own-isLarge], sum)
		l.free = l.free[:len(l.free)-1]
		sum = own
	}
	l.load(&l.term, term)
	if times != 1 {
		l.term.Mul(&l.term, new(big.Int).SetUint64(times))
	}
	if term >= isLarge && !l.isKept[term-isLarge] {
		l.free = append(l.free, term)
	}
	l.numbers[sum-isLarge].Add(l.numbers[sum-isLarge], &l.term)
	return sum
}

func (l *largeCounts) load(to *big.Int, t packedCount) {
	if t < isLarge {
		to.SetUint64(uint64(t))
	} else {
		to.Set(l.numbers[t-isLarge])
	}
}

// keeps reports whether there is room to keep a count for good, and if so keeps it.
func (l *largeCounts) keeps(t packedCount) bool {
	const overhead = 80 // bytes of a big.Int, beside its digits
	if t < isLarge || l.isKept[t-isLarge] {
		return true
	}
	l.room -= overhead + l.numbers[t-isLarge].BitLen()/8
	l.isKept[t-isLarge] = l.room >= 0
	return l.room >= 0
}
