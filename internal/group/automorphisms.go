package group

import (
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/internal/field"
)

// An automorphism lists the image of each element.
type automorphism []uint16

func (g *Group) identity() automorphism { return g.mapOf(func(x int) int { return x }) }

func (g *Group) mapOf(image func(int) int) automorphism {
	a := make(automorphism, g.Order)
	for x := range a {
		a[x] = uint16(image(x))
	}
	return a
}

// after returns the map that applies b and then a.
func (a automorphism) after(b automorphism) automorphism {
	c := make(automorphism, len(a))
	for x, y := range b {
		c[x] = a[y]
	}
	return c
}

// power returns a^k, by walking along its cycles.
func (a automorphism) power(k int) automorphism {
	c := make(automorphism, len(a))
	var cycle []uint16
	for first := 1; first < len(a); first++ {
		if c[first] != 0 {
			continue
		}
		cycle = append(cycle[:0], uint16(first))
		for x := a[first]; int(x) != first; x = a[x] {
			cycle = append(cycle, x)
		}
		for i, x := range cycle {
			c[x] = cycle[(i+k)%len(cycle)]
		}
	}
	return c
}

// orderOf returns the order of an automorphism, which the generators show.
func (g *Group) orderOf(a automorphism) int {
	order := 1
	for _, x := range g.Generators {
		length := 1
		for y := int(a[x]); y != x; y = int(a[y]) {
			length++
		}
		order *= length / field.GCD(order, length)
	}
	return order
}

// withImages returns the automorphism that takes the generators to the given images, or nil.
func (g *Group) withImages(images []int) automorphism {
	a := make(automorphism, g.Order)
	for queue := append(make([]int, 0, g.Order), 0); len(queue) > 0; queue = queue[1:] {
		for i, x := range g.Generators {
			switch y, image := g.Mul(x, queue[0]), g.Mul(images[i], int(a[queue[0]])); {
			case (y == 0) != (image == 0), a[y] != 0 && int(a[y]) != image:
				return nil
			case y != 0 && a[y] == 0:
				a[y] = uint16(image)
				queue = append(queue, y)
			}
		}
	}
	return a
}

// randomAutomorphisms returns so many, by guessing the generators' images and
// multiplying the guesses that work.
func (g *Group) randomAutomorphisms(count int, random *rand.Rand) []automorphism {
	const (
		tries  = 300 // more find rarer automorphisms, and slow the catalogue
		enough = 10
	)
	alike := make([][]int, len(g.Generators))
	for i, x := range g.Generators {
		for y := range g.Order {
			if g.OrderOf(x) == g.OrderOf(y) && len(g.Class(x)) == len(g.Class(y)) {
				alike[i] = append(alike[i], y)
			}
		}
	}
	found := []automorphism{g.identity()}
	for try := 0; try < tries && len(found) < enough; try++ {
		images := slices.Clone(g.Generators)
		for i := range images {
			if try < tries/3 || random.IntN(2) == 0 {
				images[i] = alike[i][random.IntN(len(alike[i]))]
			}
		}
		if a := g.withImages(images); a != nil && !slices.Equal(images, g.Generators) {
			found = append(found, a)
		}
	}
	list := make([]automorphism, count)
	for i := range list {
		list[i] = found[random.IntN(len(found))].after(found[random.IntN(len(found))])
		found[0] = list[i].after(found[0])
	}
	return list
}
