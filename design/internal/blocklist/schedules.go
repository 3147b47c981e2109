package blocklist

import (
	"slices"
	"strconv"

	"github.com/thetadesigns/gdesign/internal/scan"
	"github.com/thetadesigns/gdesign/internal/table"
)

// The layouts of schedules in rounds.

// readFixtures takes a row for each block or some blocks, with the round in a column of its own.
// That is the first, unless the header names another. An empty cell there repeats the one above it.
func readFixtures(g grid, s Shape) (reading, error) {
	column := slices.IndexFunc(g.header, roundName().MatchString)
	isNamed := column >= 0
	g, labels, ok := g.withoutColumn(max(column, 0))
	if !ok || labels[0] == "" {
		return reading{}, errOtherLayout
	}
	for i := range g.rows {
		if labels[i] == "" {
			labels[i] = labels[i-1]
		}
		if scan.IsDigits(labels[i]) != scan.IsDigits(labels[0]) {
			return reading{}, errOtherLayout
		}
		g.rows[i].round = labels[i]
	}
	r, err := groupsOf(g.withoutGroupNumbers(s), s)
	if err != nil || r.blocks == nil {
		return r, errOtherLayout
	}
	r.roundsByLabel(s, inColumn)
	rounds := r.roundCount()
	isNamed = isNamed || roundName().MatchString(labels[0])
	// A number beside names is no point.
	standsApart := scan.IsDigits(labels[0]) && !scan.IsDigits(r.firstPoint())
	switch {
	case 2*len(r.blocks) <= rounds*s.perRound() && !isNamed, r.hasPoint(labels):
		r.standing = notOffered
	case isNamed || standsApart:
		r.rounds = byHeadings
	case !s.InRounds && scan.IsDigits(labels[0]):
		r.standing = doubtful // the graph may be wrong, and the column hold points
	}
	if !s.InRounds {
		r.rounds = inOrder
	}
	return r, nil
}

// withoutGroupNumbers drops a first column that only numbers the blocks of each round.
func (g grid) withoutGroupNumbers(s Shape) grid {
	rest, labels, ok := g.withoutColumn(0)
	if !ok {
		return g
	}
	first := rest.rows[0].cells
	isSpare := first[0].isList() || len(first) == s.Vertices
	isNamed := len(g.header) > 0 && groupName().MatchString(g.header[0])
	if isSpare && (isNamed && !g.rows[0].cells[0].isList() || isCount(labels, true)) {
		return rest
	}
	return g
}

// readRoundRows takes a row of all the points for each round, with those of one block side by side.
func readRoundRows(g grid, s Shape) (reading, error) {
	rows, err := groupsOf(g, s)
	if err != nil || !s.InRounds || s.perRound() == 1 {
		return reading{}, errOtherLayout
	}
	r := reading{rounds: byLines}
	for i, row := range rows.blocks {
		if len(row.points) != s.Points {
			return r, errOtherLayout
		}
		for points := range slices.Chunk(row.points, s.Vertices) {
			r.blocks = append(r.blocks, block{points: points, line: row.line, family: row.family, round: i})
		}
	}
	return r, nil
}

// readRoundColumns takes a column of blocks for each round.
func readRoundColumns(g grid, s Shape) (reading, error) {
	if !s.InRounds && len(s.Components) < 2 || g.width() == 0 {
		return reading{}, errOtherLayout
	}
	rounds := make([]row, g.width())
	for j := range rounds {
		rounds[j] = row{line: g.rows[0].line, family: g.rows[0].family, section: j}
		for _, row := range g.rows {
			if row.round != "" || row.family != rounds[j].family || !row.cells[j].isList() {
				return reading{}, errOtherLayout
			}
			rounds[j].cells = append(rounds[j].cells, row.cells[j])
		}
	}
	return readRounds(rounds, s)
}

// readRounds takes a row of lists for each round. If the graph has several components, a round is one block.
func readRounds(rounds []row, s Shape) (r reading, err error) {
	if len(s.Components) > 1 {
		r, err = readComponents(grid{rows: rounds}, s)
	} else {
		r, err = groupsOf(grid{rows: rounds}, s)
		r.roundsBySection(s)
	}
	if err != nil {
		return r, errOtherLayout
	}
	return r, nil
}

// readPlayers takes a row for each point, perhaps with its name first, and a column for each round.
// A cell is the label of the point's group in that round.
func readPlayers(g grid, s Shape) (reading, error) {
	if len(g.rows) != s.Points || g.width() == 0 {
		return reading{}, errOtherLayout
	}
	var names []string
	if rest, first, ok := g.withoutColumn(0); ok && distinct(first) == s.Points && !slices.Contains(first, "") {
		g, names = rest, first
	}
	rounds := make([][]cell, g.width())
	for _, row := range g.rows {
		for j, c := range row.cells {
			rounds[j] = append(rounds[j], c)
		}
	}
	r, err := readGroupLabels(rounds, names, g.rows[0].family, s)
	if names == nil && g.header == nil && !s.InRounds && len(s.Components) == 1 {
		r.standing = doubtful // it may as well be a list of blocks with many faults
	}
	return r, err
}

// readAssignments takes a row for each round, whose entry i is the label of the group of point i.
func readAssignments(g grid, s Shape) (reading, error) {
	s.AreCycles = false // a row is no cycle
	rows, err := groupsOf(g, s)
	if err != nil || s.Points == 0 {
		return reading{}, errOtherLayout
	}
	rounds := make([][]cell, len(rows.blocks))
	for i, row := range rows.blocks {
		if len(row.points) != s.Points {
			return reading{}, errOtherLayout
		}
		for _, label := range row.points {
			rounds[i] = append(rounds[i], cell{text: label, line: row.line})
		}
	}
	var names []string
	if last := len(g.header) - s.Points; last >= 0 && distinct(table.Filled(g.header[last:])) == s.Points {
		names = g.header[last:]
	}
	return readGroupLabels(rounds, names, g.rows[0].family, s)
}

// readGroupLabels makes blocks of the label that each point has in each round.
func readGroupLabels(labels [][]cell, names []string, family int, s Shape) (reading, error) {
	// The labels do not say how a block lies on its points.
	if !s.AreCliques || s.Vertices == s.Points && s.IsClique {
		return reading{}, errOtherLayout
	}
	isByPlace := names == nil || isCount(names, false) && scan.IsDigits(names[0])
	rounds := make([]row, len(labels))
	for i, cells := range labels {
		rounds[i] = row{line: cells[0].line, family: family, section: i}
		placeOf := map[string]int{}
		for p, c := range cells {
			if c.text == "" {
				return reading{}, errOtherLayout
			}
			if _, isKnown := placeOf[c.text]; !isKnown {
				placeOf[c.text] = len(rounds[i].cells)
				rounds[i].cells = append(rounds[i].cells, cell{line: c.line})
			}
			name := strconv.Itoa(p)
			if !isByPlace {
				name = names[p]
			}
			group := &rounds[i].cells[placeOf[c.text]]
			group.items = append(group.items, name)
		}
		isWhole := func(group cell) bool { return len(group.items) == len(s.Components[0]) }
		if !slices.ContainsFunc(rounds[i].cells, isWhole) && len(labels) > 1 && len(cells) > 2*len(s.Components[0]) {
			return reading{}, errOtherLayout // the labels are of something else
		}
	}
	r, err := readRounds(rounds, s)
	r.isByPlace = isByPlace
	isBit := func(c cell) bool { return c.text == "0" || c.text == "1" }
	if !slices.ContainsFunc(slices.Concat(labels...), func(c cell) bool { return !isBit(c) }) {
		r.standing = doubtful // it may be an incidence matrix with faults
	}
	return r, err
}

// readInOrder takes the blocks as rows does, and pays no heed to lines and labels. It is only for the user to name.
func readInOrder(g grid, s Shape) (reading, error) {
	r, err := groupsOf(g, s)
	r.standing = notOffered
	return r, err
}

func distinct(texts []string) int {
	return len(slices.Compact(slices.Sorted(slices.Values(texts))))
}
