// Package field has the finite fields, and the arithmetic of whole numbers that
// goes with them.
package field

// A Field is GF(q). Its elements are 0 to q-1, whose digits in base P are the
// coefficients of a polynomial; so addition is digit by digit.
type Field struct {
	Order, P, Degree int
	powers, logs     []int // of a primitive element
}

// New returns GF(q), or false if q is no power of a prime.
func New(q int) (*Field, bool) {
	primes := Primes(q)
	if len(primes) != 1 {
		return nil, false
	}
	f := &Field{Order: q, P: primes[0], logs: make([]int, q)}
	for rest := q; rest > 1; rest /= f.P {
		f.Degree++
	}
	// Try each value for x^Degree until the powers of x are all the other elements.
	for top := 1; len(f.powers) != q-1; top++ {
		if top%f.P == 0 {
			continue
		}
		f.powers = append(f.powers[:0], 1)
		for x := f.timesX(1, top); x != 1; x = f.timesX(x, top) {
			f.logs[x] = len(f.powers)
			f.powers = append(f.powers, x)
		}
	}
	return f, true
}

func (f *Field) timesX(a, top int) int {
	if f.Degree == 1 {
		return a * top % f.P
	}
	lead, product := a*f.P/f.Order, a*f.P%f.Order
	for range lead {
		product = f.Add(product, top)
	}
	return product
}

// Add returns a + b.
func (f *Field) Add(a, b int) (sum int) {
	if f.P == 2 {
		return a ^ b
	}
	for place := 1; place < f.Order; place *= f.P {
		sum += (a/place + b/place) % f.P * place
	}
	return sum
}

// Mul returns a times b.
func (f *Field) Mul(a, b int) int {
	if a == 0 || b == 0 {
		return 0
	}
	return f.Power(f.logs[a] + f.logs[b])
}

// Power returns a power of the primitive element.
func (f *Field) Power(i int) int { return f.powers[i%len(f.powers)] }

// Log returns the power of the primitive element that a is. It must not be 0.
func (f *Field) Log(a int) int { return f.logs[a] }

// Primes returns the primes that divide n, in increasing order.
func Primes(n int) (primes []int) {
	for p := 2; n > 1; p++ {
		if p*p > n {
			p = n
		}
		if n%p == 0 {
			primes = append(primes, p)
		}
		for n%p == 0 {
			n /= p
		}
	}
	return primes
}

// Divisors returns the divisors of n, in increasing order.
func Divisors(n int) (divisors []int) {
	for d := 1; d <= n; d++ {
		if n%d == 0 {
			divisors = append(divisors, d)
		}
	}
	return divisors
}

// GCD returns the greatest common divisor.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
