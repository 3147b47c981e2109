package design

import (
	"fmt"
	"strconv"
	"strings"
)

// writeGAP binds the record to "design" and appends it to "designs", so that a
// file of one record or of many can be given to Read.
func (r Record) writeGAP(out *printer) {
	out.print("if not IsBound(designs) then designs := []; fi;\ndesign := rec(\n")
	set := func(name, value string) { out.print("  ", name, " := ", value, ",\n") }
	set("graph", gapString(r.Graph.String()))
	set("edges", gapEdges(r.Graph.edges))
	set("host", gapString(r.Host.String()))
	set("points", strconv.Itoa(r.Host.order))
	if r.Host.Index() > 1 {
		set("index", strconv.Itoa(r.Host.Index()))
	}
	if r.Automorphisms != nil {
		set("automorphisms", r.Automorphisms.String())
	}
	switch h := r.Host; {
	case h.listed != nil:
		set("hostEdges", gapEdges(h.listed.edges))
	case h.parts != nil:
		set("parts", "[["+joinLists(h.parts, "],[", 1)+"]]")
	case h.hole > 0:
		set("hole", fmt.Sprintf("[%d..%d]", h.order-h.hole+1, h.order))
	}
	for _, text := range [][2]string{{"status", string(r.Status)}, {"scope", string(r.Scope)}, {"reason", r.Reason}, {"groupName", r.GroupName}} {
		if text[1] != "" {
			set(text[0], gapString(text[1]))
		}
	}
	if r.Group != nil && r.Families == nil {
		set("group", gapGroup(*r.Group))
	}
	out.print("  families := [")
	for i, f := range r.Families {
		if i > 0 {
			out.print(",")
		}
		out.print("\n    rec(group := ", gapGroup(f.Group), ", blocks := [")
		out.blocks(f, "\n      [", "]", ",", 1)
		out.print("])")
	}
	out.print("]);;\nAdd(designs, design);\n")
}

func gapGroup(g Group) string {
	if len(g) == 0 {
		return "Group(())"
	}
	gens := make([]string, len(g))
	for i, gen := range g {
		gens[i] = gen.cycleNotation(1)
	}
	return "Group([" + strings.Join(gens, ", ") + "])"
}

func gapEdges(edges []Edge) string {
	texts := make([]string, len(edges))
	for i, e := range edges {
		texts[i] = "[" + join(e[:], ",", 1) + "]"
	}
	return "[" + strings.Join(texts, ",") + "]"
}

func gapString(s string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(oneLine(s)) + `"`
}
