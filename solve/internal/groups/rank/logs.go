package rank

import (
	"math"
	"sync"
)

// Estimates span hundreds of orders of magnitude, so they are kept as natural logarithms.

func logOf(n int) float64 { return math.Log(float64(n)) }

func logFactorial(n float64) float64 {
	v, _ := math.Lgamma(n + 1)
	return v
}

// logFactorials is a table for the numbers of edge orbits that a tail meets.
var logFactorials = sync.OnceValue(func() (table *[1024]float64) {
	table = new([1024]float64)
	for n := range table {
		table[n] = logFactorial(float64(n))
	}
	return table
})

// logFalling returns the logarithm of n(n-1)...(n-k+1).
func logFalling(n, k int) float64 {
	switch table := logFactorials(); {
	case k > n:
		return math.Inf(-1)
	case n < len(table):
		return table[n] - table[n-k]
	}
	return logFactorial(float64(n)) - logFactorial(float64(n-k))
}

// logSum returns the logarithm of e^a + e^b.
func logSum(a, b float64) float64 {
	const negligible = 5 // a term that is e^5 times smaller changes the sum by under 1%
	if a < b {
		a, b = b, a
	}
	if !(b > a-negligible) { // too small to matter, or both are infinite
		return a
	}
	return a + math.Log1p(math.Exp(b-a))
}
