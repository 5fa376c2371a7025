package certifier

import (
	"cmp"
	"slices"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Watched is the value of a vertex that a predicate names, as text.
type Watched struct {
	Vertex  uint32
	Version uint64
	Text    string
}

func (s *State) show(write Write) {
	at, found := slices.BinarySearchFunc(s.Watched, write.Slot, func(w Watched, slot uint32) int { return cmp.Compare(w.Vertex, slot) })
	if found {
		s.Watched[at] = Watched{Vertex: write.Slot, Version: s.Seq, Text: string(write.Text)}
	}
}

// AppendWatched encodes a watched value.
func AppendWatched(dst []byte, w Watched) []byte {
	return codec.AppendBytes(codec.AppendUint(codec.AppendUint(dst, w.Vertex), w.Version), w.Text)
}

// ReadWatched decodes a watched value.
func ReadWatched(r *codec.Reader) Watched {
	return Watched{Vertex: r.Uint32(), Version: r.Uint(), Text: r.Text()}
}
