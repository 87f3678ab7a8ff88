package probe

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/castctl/castctl/types"
)

// Row is the position of one sample in each of some domains.
type Row []int

// Values gives the values in some rows. It also starts the sample for their result,
// which is extreme or invented if any of them is.
func Values(domains []Domain, rows ...Row) (values [][]types.Value, result Sample) {
	values = make([][]types.Value, len(rows))
	cells := make([]types.Value, len(rows)*len(domains))
	for n, row := range rows {
		values[n] = slices.Clip(cells[n*len(domains) : (n+1)*len(domains)])
		for i, position := range row {
			sample := domains[i].Samples[position]
			values[n][i] = sample.Value
			result.Extreme = result.Extreme || sample.Extreme
			result.Invented = result.Invented || sample.Invented
		}
	}
	return values, result
}

// Groups makes groups of three rows, so that an average need not end, then of one row, and then the empty group.
// It leaves out the extreme values, on which any sum overflows.
func Groups(domains []Domain, rows []Row) (groups [][]Row) {
	rows = slices.DeleteFunc(rows, func(row Row) bool {
		_, marks := Values(domains, row)
		return marks.Extreme
	})
	for i, row := range rows {
		groups = append(groups, []Row{row, rows[(i+1)%len(rows)], rows[0]})
	}
	for i, row := range rows {
		if i < 2 || (len(row) > 0 && domains[0].Samples[row[0]].Value.IsNull()) {
			groups = append(groups, []Row{row}, []Row{row, row})
		}
	}
	return append(groups, nil)
}

// Rows combines the samples of some domains, the plainest first. It gives every combination if there are at most
// limit. Otherwise it makes a few rounds, in each of which every sample stands once beside samples of the others.
func (p *Probe) Rows(domains []Domain, limit int) (rows []Row) {
	count := 1
	var varied []int
	for i, d := range domains {
		count = min(count*len(d.Samples), math.MaxInt32)
		if len(d.Samples) > 1 {
			varied = append(varied, i)
		}
	}
	if count <= limit || count == 0 || len(varied) <= 1 {
		return everyRow(domains, count)
	}
	const mostCells = 12_000 // that vary, in all the rows of an operation with many operands, such as a long CASE
	rounds := p.rounds(len(varied), limit)
	mostEach := max(3, mostCells/rounds/len(varied)/len(varied))
	random := rand.New(rand.NewPCG(1, 1))
	for round := range rounds {
		for _, i := range varied {
			for position := range min(len(domains[i].Samples), mostEach) {
				row := make(Row, len(domains))
				for other, d := range domains {
					row[other] = p.companion(d.Samples, round, position, random)
				}
				if p.prober.Comparing && round%2 == 0 {
					row.openBranch(domains, i, round > 0)
				}
				row[i] = position
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func (p *Probe) rounds(operands, limit int) int {
	const usual, forAllOperands = 3, 12
	switch {
	case !p.prober.Comparing:
		return usual
	case limit == 0:
		return usual - 1 // The caller wants few rows, because each is slow to run.
	}
	return max(usual, forAllOperands/operands)
}

// companion chooses the sample of an operand that is not being varied. Two engines are also compared on equal and on
// random samples. A finding about one engine uses only the plainest, so that its example is believable.
func (p *Probe) companion(samples []Sample, round, position int, random *rand.Rand) int {
	switch {
	case round == 0 || !p.prober.Comparing:
		return round % len(samples)
	case round == 1:
		return position % len(samples)
	}
	const plainest = 4
	chosen := random.IntN(len(samples))
	if samples[chosen].Extreme {
		return (round + position) % min(len(samples), plainest)
	}
	return chosen
}

// openBranch makes every condition in a row false, but perhaps the one before an operand, so that a CASE reaches it.
func (r Row) openBranch(domains []Domain, varied int, opensLast bool) {
	for i, d := range domains {
		holds := opensLast && i == varied-1
		isWanted := func(s Sample) bool { return !s.Value.IsNull() && s.Value.Bool() == holds }
		if d.Type.Kind == types.Boolean && slices.ContainsFunc(d.Samples, isWanted) {
			r[i] = slices.IndexFunc(d.Samples, isWanted)
		}
	}
}

// everyRow orders the rows by the sum of their positions.
func everyRow(domains []Domain, count int) []Row {
	var bySum [][]Row
	cells := make([]int, count*len(domains))
	for n := range count {
		row := Row(cells[n*len(domains):][:len(domains)])
		sum := 0
		for i, d := range domains {
			row[i] = n % len(d.Samples)
			sum += row[i]
			n /= len(d.Samples)
		}
		bySum = append(bySum, make([][]Row, max(0, sum+1-len(bySum)))...)
		bySum[sum] = append(bySum[sum], row)
	}
	return slices.Concat(bySum...)
}
