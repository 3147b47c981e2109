// Package construct builds designs of any order from finitely many small ones.
//
// Everything rests on Wilson's construction (wilson.go): inflate the points of a
// group divisible design, fill its blocks, add common points and fill its
// groups. blowup.go and trim.go make some of those fillings. A [Recipe] is a tree of such steps whose leaves
// are ingredients, and its blocks are generated as they are read, so the order is not bound by memory.
//
// [Build] makes a recipe by one of two routes. The [General] route (plan.go and
// rules.go) serves any graph, and finds its ingredients by search. The [Paper] route
// (paper.go) follows Forbes, Griggs and Forbes, "Theta Graph Designs", from that
// paper's own base blocks. [Auto] is the solver that chooses between search and
// construction.
//
// The general route needs only the finitely many [Ingredients] of a graph to
// reach every order. A [Certificate] collects them, and states the [Spectrum]
// that they prove.
package construct
