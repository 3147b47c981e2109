package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// seriesStyle tells lines apart by the colours of Okabe and Ito, and then by dashes.
func seriesStyle(i int) draw.LineStyle {
	colors := []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9}
	c := colors[i%len(colors)]
	style := draw.LineStyle{Color: color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255}, Width: 1.6}
	if round := vg.Length(i / len(colors)); round > 0 {
		style.Dashes = []vg.Length{6 / round, 2}
	}
	return style
}

// timeRange returns the powers of ten round all times, with room above for unsolved tasks.
func (s Summary) timeRange() (low, high float64) {
	low = max(s.Limit, 10*shortestTime) / 10
	high = max(2*s.Limit, 10*shortestTime)
	for _, score := range s.Scores {
		for _, t := range score.times {
			low = min(low, max(t, shortestTime))
			high = max(high, t)
		}
	}
	return math.Pow(10, math.Floor(math.Log10(low))), high * 1.3
}

func (s Summary) timeAxis(axis *plot.Axis, label string) {
	axis.Label.Text = label
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.LogTicks{Prec: -1}
	axis.Min, axis.Max = s.timeRange()
}

func newPlot() *plot.Plot {
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Horizontal.Color = color.Gray{Y: 225}
	grid.Vertical.Color = color.Gray{Y: 225}
	p.Add(grid)
	return p
}

// Cactus returns an SVG with the tasks solved along x, and the time for each up y.
func (s Summary) Cactus() (string, error) {
	const (
		width       = 640
		height      = 380
		legendWidth = 130
	)
	p, legend := newPlot(), plot.NewLegend()
	for i, score := range append(slices.Clone(s.Scores), s.Best) {
		var points plotter.XYs
		for k, t := range score.sortedTimes() {
			t = max(t, shortestTime)
			points = append(points, plotter.XY{X: float64(k + 1), Y: t})
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return "", err
		}
		line.LineStyle = seriesStyle(i)
		if i == len(s.Scores) {
			line.LineStyle = draw.LineStyle{Color: color.Black, Width: 1, Dashes: []vg.Length{1, 2}}
		}
		legend.Add(fmt.Sprintf("%.18s", printable(score.Solver)), line)
		if len(points) > 0 {
			p.Add(line)
		}
		marks.GlyphStyle = (draw.GlyphStyle{Color: line.Color, Radius: 2, Shape: draw.CircleGlyph{}})
		if len(points) > 0 && s.Tasks <= 60 {
			p.Add(marks)
		}
	}
	p.X.Label.Text = "runs solved"
	p.X.Min = 0
	p.X.Max = float64(s.Tasks)
	s.timeAxis(&p.Y, "CPU seconds")
	legend.Top = true
	legend.Left = true
	legend.Padding = 3
	return render(width, height, func(c draw.Canvas) {
		p.Draw(draw.Crop(c, 0, -legendWidth-14, 0, 0))
		legend.Draw(draw.Crop(c, c.Size().X-legendWidth, 0, 0, 0))
	})
}

// scatter returns an SVG with a mark for each task, at two solvers' times.
// An unsolved task lies at twice the limit.
func (s Summary) scatter(x, y Score) (string, error) {
	at := func(score Score, t task) float64 {
		if seconds, ok := score.times[t]; ok {
			return max(seconds, shortestTime)
		}
		return max(2*s.Limit, shortestTime)
	}
	var points plotter.XYs
	seen := map[task]bool{}
	for _, run := range s.runs {
		if t := (task{run.Input, run.Seed}); !seen[t] {
			seen[t] = true
			points = append(points, plotter.XY{X: at(x, t), Y: at(y, t)})
		}
	}
	marks, err := plotter.NewScatter(points)
	if err != nil {
		return "", err
	}
	marks.GlyphStyle = draw.GlyphStyle{Color: color.NRGBA{0x00, 0x72, 0xb2, 130}, Radius: 2, Shape: draw.CircleGlyph{}}
	low, high := s.timeRange()
	diagonal := &plotter.Line{
		XYs:       plotter.XYs{{X: low, Y: low}, {X: high, Y: high}},
		LineStyle: draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.7},
	}
	p := newPlot()
	p.Add(diagonal, marks)
	s.timeAxis(&p.X, fmt.Sprintf("%.30s (s)", printable(x.Solver)))
	s.timeAxis(&p.Y, fmt.Sprintf("%.30s (s)", printable(y.Solver)))
	return render(260, 260, p.Draw)
}

func render(width, height vg.Length, paint func(draw.Canvas)) (string, error) {
	const margin = 8
	svg := vgsvg.New(width, height)
	c := draw.New(svg)
	c.SetColor(color.White)
	c.Fill(c.Path())
	paint(draw.Crop(c, margin, -margin, margin, -margin))
	var out strings.Builder
	_, err := svg.WriteTo(&out)
	return out.String(), err
}
