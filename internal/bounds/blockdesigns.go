package bounds

import (
	"fmt"

	"github.com/thetadesigns/gdesign/internal/field"
)

// blockDesignObstruction returns a classical theorem that rules out a 2-(v,k,index)
// design, in words, or "". The divisibility conditions must hold.
func blockDesignObstruction(v, k, index int) string {
	blocks := index * v * (v - 1) / (k * (k - 1))
	switch {
	case k == v:
		return ""
	case blocks < v:
		return fmt.Sprintf("by Fisher's inequality a block design has at least as many blocks as points, "+
			"but this would have %d on %d", blocks, v)
	case blocks == v:
		return bruckRyserChowla(v, k, index)
	case index <= 2 && index*(v-1) == (k-1)*(k+index):
		// An affine plane lies in a projective one, and by Hall and Connor the like holds at index 2.
		if why := bruckRyserChowla(blocks+1, k+index, index); why != "" {
			return fmt.Sprintf("the design would extend to a symmetric one on %d points, and %s", blocks+1, why)
		}
	}
	return ""
}

// bruckRyserChowla tests a symmetric design.
func bruckRyserChowla(v, k, index int) string {
	const theorem = "by the Bruck-Ryser-Chowla theorem a symmetric 2-(%d,%d,%d) design needs "
	order := k - index
	other := index
	if v%2 == 0 {
		if squareFree(order) == 1 {
			return ""
		}
		return fmt.Sprintf(theorem+"%d to be a square", v, k, index, order)
	}
	sign := "+"
	if (v-1)/2%2 == 1 {
		sign, other = "-", -index
	}
	// By Legendre's theorem, a solution exists if each coefficient is a square modulo
	// the other's odd primes, once squares and their common factor are taken out.
	a := squareFree(order)
	b := other / index * squareFree(index)
	common := field.GCD(a, max(b, -b))
	a, b = a/common, b/common
	if isSquareModulo(a*common, max(b, -b)) && isSquareModulo(b*common, a) && isSquareModulo(-a*b, common) {
		return ""
	}
	return fmt.Sprintf(theorem+"a solution of x^2 = %dy^2 %s %dz^2 in whole numbers, and there is none", v, k,
		index, order, sign, index)
}

func squareFree(n int) int {
	for _, p := range field.Primes(n) {
		for n%(p*p) == 0 {
			n /= p * p
		}
	}
	return n
}

func isSquareModulo(a, m int) bool {
	for x := range m {
		if (x*x-a)%m == 0 {
			return true
		}
	}
	return false
}
