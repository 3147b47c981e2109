package field

import "testing"

func TestFieldsToOrder64ObeyTheAxioms(t *testing.T) {
	count := 0
	for q := range 65 {
		f, ok := New(q)
		if !ok {
			continue
		}
		count++
		for a := range q {
			products := map[int]bool{}
			for b := range q {
				products[f.Mul(a, b)] = true
				for c := range q {
					if f.Mul(a, f.Add(b, c)) != f.Add(f.Mul(a, b), f.Mul(a, c)) {
						t.Fatalf("in GF(%d), %d does not distribute over %d + %d", q, a, b, c)
					}
				}
			}
			if a > 0 && len(products) != q || f.Mul(a, 1) != a {
				t.Fatalf("in GF(%d), %d is no unit", q, a)
			}
		}
	}
	if count != 27 { // OEIS A025528
		t.Errorf("there are %d fields", count)
	}
}
