package campaign

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/theorem"
)

// A file can be read by \input, and is a whole document if nothing has defined sections yet.
const (
	latexStart = `\ifdefined\section\def\gdesignend{}` +
		`\else\def\gdesignend{\end{document}}\documentclass{article}\begin{document}` +
		`\fi` + "\n"
	latexEnd = `\gdesignend` + "\n"
)

const latexRules = `Write $K_{w^k,s}$ for the complete multipartite graph ` +
	"with $k$ parts of $w$ points and one of $s$.\n" +
	"Wilson's construction gives each point of a group divisible design (GDD) a weight " +
	"and adds some common points. It puts a\n" +
	"decomposition of a multipartite graph on each block, and one on each group with the common points, " +
	"which are a hole in all\n" +
	"groups but the last. Transversal designs are MacNeish's products. " +
	"Each line below follows from the designs above and from earlier lines.\n\n"

// WriteLaTeX writes each theorem as a section of a paper, with its leaves and its derivation.
func WriteLaTeX(w io.Writer, findings []Finding) error {
	var b strings.Builder
	b.WriteString(latexStart)
	for _, f := range findings {
		for i, proof := range f.proofs {
			writeTheorem(&b, proof.Graph, f.theorems[i])
			b.WriteString("\\subsection*{Direct constructions}\n{\\raggedright\n")
			for _, d := range proof.Leaves {
				if err := (design.Record{
					Problem:  design.Problem{Graph: d.Graph, Host: d.Host},
					Status:   design.Found,
					Families: d.Families,
				}).Write(&b, design.LaTeX); err != nil {
					return err
				}
				b.WriteString("\n")
			}
			b.WriteString("\\par}\n\\subsection*{Derivation}\n" + latexRules +
				"{\\raggedright\\setlength{\\parindent}{0pt}\n")
			writeDerivation(&b, proof, f.theorems[i])
			b.WriteString("\\par}\n")
		}
	}
	_, err := io.WriteString(w, b.String()+latexEnd)
	return err
}

func writeTheorem(b *strings.Builder, g design.Graph, t theorem.Theorem) {
	var edges []string
	for _, e := range g.Edges() {
		edges = append(edges, fmt.Sprintf(`$\{v_{%d},v_{%d}\}$`, e[0], e[1]))
	}
	fmt.Fprintf(b, "\\section{The spectrum of a graph with %d vertices and %d edges}\n", g.Order(), g.Size())
	fmt.Fprintf(b, "Let $G$ be the graph on $(v_0,\\ldots,v_{%d})$ with the edges %s.\n\n",
		g.Order()-1, strings.Join(edges, ", "))
	fmt.Fprintf(b,
		"\\medskip\\noindent\\textbf{Theorem.} \\emph{A $G$-design of order $n>0$ exists if and only if $n\\equiv$ "+
			"%s $\\pmod{%d}$", theorem.List(t.Residues), t.Modulus)
	if len(t.Exceptions) > 0 {
		fmt.Fprintf(b, ", except for $n=$ %s", theorem.List(t.Exceptions))
	}
	if !t.IsSettled() {
		fmt.Fprintf(b, ", with the possible exceptions %s",
			strings.ReplaceAll(strings.Join(t.Undecided(), "; "), ">=", `$\ge$`))
	}
	if len(t.Searched) > 0 {
		fmt.Fprintf(b, ", where it is taken on trust that there is none for $n=$ %s", theorem.List(t.Searched))
	}
	b.WriteString(".}\n\n\\medskip\\noindent The congruences are necessary, by the number of edges and the degrees. ")
	if len(t.Searched) > 0 {
		fmt.Fprintf(b, "That there is no design for $n=$ %s is recorded as the result of a search, "+
			"which the certificate does not check. ", theorem.List(t.Searched))
	}
	if len(t.Exceptions) > len(t.Searched) {
		b.WriteString("Any other exception follows by counting the vertices of blocks.")
	}
	b.WriteString("\n\n")
}

var hostParts = regexp.MustCompile(`K(\d+)(?:\^(\d+)(,\d+)?)?`)

func latexHosts(hosts ...theorem.Host) string {
	var names []string
	for _, h := range hosts {
		if !h.IsEmpty() {
			names = append(names, "$"+
				strings.ReplaceAll(hostParts.ReplaceAllString(h.String(), "K_{$1^{$2}$3}"), "^{}", "")+"$")
		}
	}
	return strings.Join(names, ", ")
}

func writeDerivation(b *strings.Builder, proof *theorem.Proof, t theorem.Theorem) {
	for _, s := range proof.Steps {
		if needs, err := proof.Needs(s); err == nil {
			fmt.Fprintf(b, "%s: %s; from %s.\\par\n", latexHosts(s.Host), latexAction(s), latexHosts(needs...))
		} else if s.Rule == theorem.Induction {
			fmt.Fprintf(b, "\\medskip\\textbf{Induction.} Let $n=%du+%d$ be admissible, with $u\\ge%d$. "+
				"For $u<%d$ there is a design above. "+
				"For larger $u$ take the largest $q\\le(u-%[3]d)/%[5]d$ whose class modulo %[6]d gives a "+
				"TD$(%[7]d,q)$ and keeps the orders admissible. "+
				"Keep $u-%[5]dq$ points of its last group, give all points the weight %[1]d, "+
				"and add %[8]d common points",
				s.Weight, s.Common+s.Extra, s.From, proof.WindowEnd(s), s.K, s.Period, s.K+1, s.Common)
			if s.Extra > 0 {
				fmt.Fprintf(b, "; one more point of that group gets the weight %d", s.Extra)
			}
			b.WriteString(".\\par\\medskip\n")
		}
	}
	for _, r := range t.Residues {
		var needs []theorem.Host
		for _, u := range []int{3, 5} {
			if _, s, _ := proof.Source(theorem.Holed(t.Modulus*(3e6+u)+r, 0)); s.Rule == theorem.Triples {
				own, _ := proof.Needs(s) // it has been checked
				needs = append(needs, own[min(len(needs), 2):]...)
			}
		}
		if len(needs) == 4 {
			fmt.Fprintf(b,
				"\\medskip $K_{%du+%d}$ for $u\\ge3$: a 3-GDD of type $2^u$ or $2^{u-2}4^1$, weight %d, "+
					"%[2]d common; from %[4]s.\\par\n", t.Modulus, r, t.Modulus/2, latexHosts(needs...))
		}
	}
}

func latexAction(s theorem.Step) (action string) {
	switch s.Rule {
	case theorem.BlowUp:
		return fmt.Sprintf("make %d points of each, by a transversal design with a group for each colour of $G$",
			s.Factor)
	case theorem.DropBlock:
		return "drop a block"
	case theorem.DropPoint:
		return "delete a point"
	case theorem.Block:
		action = "a GDD of one block"
	case theorem.Triples:
		action = "a 3-GDD"
	case theorem.Punctured:
		action = fmt.Sprintf("a TD$(%d,%d)$ with its groups as blocks, less a point", s.K, s.Q)
	default:
		action = fmt.Sprintf("a truncated TD$(%d,%d)$", s.K+1, s.Q)
	}
	action += fmt.Sprint(", weight ", s.Weight)
	if s.Extra > 0 {
		action += fmt.Sprint(" and once ", s.Extra)
	}
	return action + fmt.Sprintf(", %d common", s.Common)
}
