package parse

import (
	"cmp"
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sanguine-graph/sanguine/internal/table"
)

// noteLookalikes reports two names that differ only in how they are spelt: by
// padding, a no-break space, a separate accent, or a ".0". They stay distinct.
func (p *parser) noteLookalikes() {
	for v := range p.Names.Len() {
		name := p.Names.At(v)
		if onlyDigits(name) {
			continue
		}
		plain, isFloat := strings.CutSuffix(name, ".0")
		padded := strings.HasPrefix(name, " ") || strings.HasSuffix(name, " ")
		if !isFloat && !padded && norm.NFKC.QuickSpanString(name) == len(name) {
			continue
		}
		advice := "; pandas writes ids so when their column has a gap, and astype('Int64') mends that"
		if !isFloat {
			plain = strings.TrimSpace(norm.NFKC.String(name))
			advice = ""
		}
		if twin, ok := p.Names.Find(plain); ok && int(twin) != v {
			p.notef("%+.60q and %+.60q look alike, but are different vertices%s", plain, name, advice)
			return
		}
	}
}

func onlyDigits(name string) bool {
	for i := range len(name) {
		if name[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// isUnixTime reports whether x is a time from 1995 to 2039, in seconds or
// in thousandths, millionths or billionths of one.
func isUnixTime(x float64) bool {
	const earliest, latest = 8e8, 2.2e9
	for _, perSecond := range []float64{1, 1e3, 1e6, 1e9} {
		if x >= earliest*perSecond && x <= latest*perSecond {
			return true
		}
	}
	return false
}

// noteUnixTimes looks at weights that the user did not choose.
func (p *parser) noteUnixTimes() {
	const sampled = 1000
	if !p.Edges.Weighted() || p.options.Weight != "" {
		return
	}
	times := 0
	for position, edge := range p.Edges.All() {
		if position == sampled {
			break
		}
		if isUnixTime(edge.Weight) && math.Mod(edge.Weight, 1e6) != 0 { // round billions are capacities
			times++
		}
	}
	if 10*times >= 9*min(sampled, p.Edges.Len()) {
		p.notef("the weights look like Unix times; pass --weight none to drop them, or --weight %s if they are meant", table.ShellWord(cmp.Or(p.WeightName, "3")))
	}
}
