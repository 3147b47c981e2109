package instance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/internal/encoding/cnf"
)

// maxVariables is above the size of any formula that is written.
const maxVariables = 200_000_000

// A formulaDecoder checks a model against each constraint, which tells the
// output of another instance even when it happens to decode.
type formulaDecoder struct {
	Header
	size   cnf.Size
	answer cnf.Answer
	models []cnf.Model
	seen   int // constraints
	// In an LP file a constraint may go on over lines, and other sections stand round them.
	inConstraints bool
	pending       []string
}

func newFormulaDecoder(h Header, sizeLine string, output io.Reader) (decoder, error) {
	d := &formulaDecoder{Header: h}
	layout, read := "p cnf %d %d", cnf.ReadAnswer
	switch h.Form {
	case OPB:
		layout = "* #variable= %d #constraint= %d"
	case LP:
		layout, read = `\ #variable= %d #constraint= %d`, cnf.ReadSolution
	default:
	}
	_, err := fmt.Sscanf(sizeLine, layout, &d.size.Variables, &d.size.Constraints)
	if err != nil || d.size.Variables < 0 || d.size.Variables > maxVariables {
		return nil, errors.New("the line that gives its size is missing or damaged")
	}
	d.answer, err = read(output, d.size)
	switch {
	case err != nil:
	case d.answer.Verdict == cnf.Silent && h.Form == LP:
		err = errors.New("it is no solution file; write one with cbc FILE solve solu OUT, or glpsol --lp FILE -o OUT")
	case d.answer.Verdict == cnf.Silent:
		err = fmt.Errorf("it holds no verdict such as \"s SATISFIABLE\": %s",
			cmp.Or(d.answer.Chatter, "the solver may have been stopped"))
	case d.answer.Verdict == cnf.Satisfiable && d.answer.Model == nil && d.size.Variables > 0:
		err = errors.New("it says SAT but holds no model; MiniSat writes one to its second argument, " +
			"and gini needs -model")
	}
	if err != nil {
		return nil, outputError{err}
	}
	if d.answer.Verdict == cnf.Satisfiable {
		d.models = append([]cnf.Model{d.answer.Model}, d.answer.More...)
	}
	return d, nil
}

func (d *formulaDecoder) comment(string) {}

func (d *formulaDecoder) line(text string) error {
	fields := strings.Fields(text)
	if d.Form == LP {
		if text == "Subject To" || text == "Binary" || !d.inConstraints {
			d.inConstraints = text == "Subject To"
			return nil
		}
		d.pending = append(d.pending, fields...)
		if !strings.Contains(text, "=") {
			return nil
		}
		d.pending = append(d.pending, ";")
		fields = d.pending
		d.pending = d.pending[:0]
	}
	d.seen++
	check := clauseMayHold
	if d.Form != CNF {
		check = sumMayHold
	}
	for _, model := range d.models {
		if ok, err := check(model, fields); err != nil {
			return err
		} else if !ok {
			return outputError{fmt.Errorf("it is of another instance, or wrong: the model breaks constraint %d",
				d.seen)}
		}
	}
	return nil
}

func clauseMayHold(model cnf.Model, fields []string) (bool, error) {
	for _, field := range fields {
		lit, err := strconv.ParseInt(field, 10, 32)
		if err != nil {
			return false, fmt.Errorf("%.40q is not a literal", field)
		}
		if lit != 0 && model.Holds(cnf.Lit(lit)) != cnf.False {
			return true, nil
		}
	}
	return false, nil
}

func sumMayHold(model cnf.Model, fields []string) (bool, error) {
	var least, greatest int64
	for ; len(fields) > 3; fields = fields[2:] {
		weight, errWeight := strconv.ParseInt(fields[0], 10, 32)
		v, errVar := strconv.ParseUint(strings.TrimPrefix(fields[1], "x"), 10, 31)
		if errWeight != nil || errVar != nil {
			return false, fmt.Errorf("%.40q is not a term", fields[0]+" "+fields[1])
		}
		switch model.Value(cnf.Var(v)) {
		case cnf.True:
			least, greatest = least+weight, greatest+weight
		case cnf.Unset:
			least, greatest = least+min(weight, 0), greatest+max(weight, 0)
		case cnf.False:
		}
	}
	if len(fields) == 3 {
		if bound, err := strconv.ParseInt(fields[1], 10, 32); err == nil {
			return greatest >= bound && (fields[0] != "=" || least <= bound), nil
		}
	}
	return false, errors.New("a constraint does not end with a relation, a bound and ;")
}

func (d *formulaDecoder) claim(context.Context) (Claim, error) {
	if d.seen != d.size.Constraints {
		return Claim{}, fmt.Errorf("the instance is cut short or changed: it has %d of its %d constraints",
			d.seen, d.size.Constraints)
	}
	c := Claim{Header: d.Header, Verdict: d.answer.Verdict, Doubtful: d.answer.Doubtful}
	if len(d.models) > 0 && d.answer.Counted > len(d.models) {
		c.Warning = fmt.Sprintf("warning: the solver counts %d models, and its output lists %d; "+
			"clasp lists them all with --quiet=0",
			d.answer.Counted, len(d.models))
	}
	for _, model := range d.models {
		blocks, err := d.Decode(model)
		c.Designs = append(c.Designs, blocks)
		if err != nil {
			return Claim{}, err
		}
	}
	return c, nil
}
