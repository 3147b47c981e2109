package report

import (
	_ "embed" // for the page's template
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/bench"
)

//go:embed page.html
var pageTemplate string

// A page is what the template shows. Its plots are markup, in which the plotting
// library has escaped all text.
type page struct {
	Summary
	Alarms   []string
	Cactus   template.HTML
	Scatters []template.HTML
	Machines []string
	Runs     []bench.Run
}

// WritePage writes the report as one HTML page that needs nothing else, with the
// plot from [Summary.Cactus]. It plots the named solver, or else the best, against
// each of the others.
func (s Summary) WritePage(w io.Writer, cactus, against string, machines []string) error {
	base := slices.IndexFunc(s.Scores, func(score Score) bool { return against == "" || score.Solver == against })
	if base < 0 {
		return fmt.Errorf("there are no runs of the solver %q", against)
	}
	wrong, failed := bench.Alarms(s.runs)
	p := page{Summary: s, Alarms: append(wrong, failed...), Cactus: inline(cactus), Machines: machines, Runs: s.runs}
	for i, other := range s.Scores {
		if i == base {
			continue
		}
		svg, err := s.scatter(s.Scores[base], other)
		if err != nil {
			return err
		}
		p.Scatters = append(p.Scatters, inline(svg))
	}
	megabytes := func(bytes int64) float64 { return float64(bytes) / (1 << 20) }
	t, err := template.New("").Funcs(template.FuncMap{"megabytes": megabytes}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// inline drops the XML prologue.
func inline(svg string) template.HTML {
	_, rest, _ := strings.Cut(svg, "<svg")
	return template.HTML("<svg" + rest)
}
