package parse

import "golang.org/x/text/unicode/norm"

// noteLookalikes reports two names that differ only in how Unicode spells them,
// as when one has a no-break space or a separate accent. They stay distinct.
func (p *parser) noteLookalikes() {
	for v := range p.Names.Len() {
		name := p.Names.At(v)
		if norm.NFKC.QuickSpanString(name) == len(name) {
			continue
		}
		if twin, ok := p.Names.Find(norm.NFKC.String(name)); ok && int(twin) != v {
			p.notef("%+.60q and %+.60q look alike, but are different vertices", p.Names.At(int(twin)), name)
			return
		}
	}
}
