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

// stageTexts keeps an update's texts until its writes are published. Each update of a
// transactional task is a step of its own, since a serial run passes through that state.
func (s *State) stageTexts(rec *Record, from, to End) {
	var step []Watched
	for _, text := range rec.Texts {
		if text.Write >= from.Writes && text.Write < to.Writes {
			step = append(step, Watched{Vertex: rec.Writes.Cells[text.Write], Text: text.Text})
		}
	}
	switch {
	case len(step) == 0:
	case s.Rules.Synchronous && len(s.stagedTexts) > 0:
		s.stagedTexts[0] = append(s.stagedTexts[0], step...)
	default:
		s.stagedTexts = append(s.stagedTexts, step)
	}
}

func (s *State) showTexts() {
	for _, step := range s.stagedTexts {
		for i := range step {
			step[i].Version = s.Seq
			at, found := slices.BinarySearchFunc(s.Watched, step[i].Vertex, func(w Watched, vertex uint32) int { return cmp.Compare(w.Vertex, vertex) })
			if found {
				s.Watched[at] = step[i]
			}
		}
	}
	s.Shown = append(s.Shown, s.stagedTexts...)
	s.stagedTexts = nil
}

// AppendWatched encodes watched values.
func AppendWatched(dst []byte, values []Watched) []byte {
	return codec.AppendList(dst, values, func(dst []byte, w Watched) []byte {
		dst = codec.AppendUint(dst, w.Vertex)
		dst = codec.AppendUint(dst, w.Version)
		return codec.AppendBytes(dst, w.Text)
	})
}

// ReadWatched decodes them.
func ReadWatched(r *codec.Reader) []Watched {
	return codec.List(r, func(r *codec.Reader) Watched {
		return Watched{Vertex: r.Uint32(), Version: r.Uint(), Text: r.Text()}
	})
}
