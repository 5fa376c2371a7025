package cells

import (
	"encoding/binary"
	"iter"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/sanguine-graph/sanguine/internal/codec"
)

// Set is a dense set of vertices, or other numbers below a limit.
type Set struct {
	words []uint64
	used  []uint64 // a bit for each word that is not zero, so that a few members are found quickly
	limit uint32
	count int
}

// NewSet returns an empty set for numbers below limit.
func NewSet(limit int) *Set {
	s := &Set{}
	s.Reset(limit)
	return s
}

var spareSets = sync.Pool{New: func() any { return &Set{} }}

// BorrowSet is NewSet for a set that will be released, so that a small task need not pay for a large graph's.
func BorrowSet(limit int) *Set {
	s := spareSets.Get().(*Set)
	s.Reset(limit)
	return s
}

// Release ends the use of a set, which may be nil.
func (s *Set) Release() {
	if s != nil {
		spareSets.Put(s)
	}
}

// Reset empties the set, and gives it a new limit.
func (s *Set) Reset(limit int) {
	for i := range s.usedWords {
		s.words[i] = 0
	}
	clear(s.used)
	s.words = withLength(s.words[:cap(s.words)], (limit+63)/64)
	s.used = withLength(s.used[:cap(s.used)], (len(s.words)+63)/64)
	s.limit = uint32(limit)
	s.count = 0
}

func withLength(zeros []uint64, length int) []uint64 {
	return append(zeros, make([]uint64, max(0, length-len(zeros)))...)[:length]
}

func (s *Set) usedWords(yield func(index int) bool) {
	for i, used := range s.used {
		for ; used != 0; used &= used - 1 {
			if !yield(i*64 + bits.TrailingZeros64(used)) {
				return
			}
		}
	}
}

func (s *Set) markUsed(word uint32) { s.used[word/64] |= 1 << (word % 64) }

// Limit returns what every member is below.
func (s *Set) Limit() int { return int(s.limit) }

// Len returns the number of members.
func (s *Set) Len() int { return s.count }

// Has reports whether n is a member.
func (s *Set) Has(n uint32) bool { return n < s.limit && s.words[n/64]&(1<<(n%64)) != 0 }

// Add inserts n, which must be below the limit.
func (s *Set) Add(n uint32) {
	if !s.Has(n) {
		s.words[n/64] |= 1 << (n % 64)
		s.markUsed(n / 64)
		s.count++
	}
}

// Remove takes n out.
func (s *Set) Remove(n uint32) {
	if s.Has(n) {
		s.words[n/64] &^= 1 << (n % 64)
		s.count--
		if s.words[n/64] == 0 {
			s.used[n/64/64] &^= 1 << (n / 64 % 64)
		}
	}
}

// AddAll is Add for many numbers, and is quicker where they come in order.
func (s *Set) AddAll(numbers []uint32) {
	for word, members := range byWord(numbers) {
		s.count += bits.OnesCount64(members &^ s.words[word])
		s.words[word] |= members
		s.markUsed(word)
	}
}

// RemoveAll is Remove for many numbers, and is quicker where they come in order.
func (s *Set) RemoveAll(numbers []uint32) {
	for word, members := range byWord(numbers) {
		if int(word) >= len(s.words) {
			continue
		}
		s.count -= bits.OnesCount64(members & s.words[word])
		s.words[word] &^= members
		if s.words[word] == 0 {
			s.used[word/64] &^= 1 << (word % 64)
		}
	}
}

// byWord gathers successive numbers that share a word of a set.
func byWord(numbers []uint32) iter.Seq2[uint32, uint64] {
	return func(yield func(uint32, uint64) bool) {
		for i := 0; i < len(numbers); {
			word := numbers[i] / 64
			members := uint64(0)
			for ; i < len(numbers) && numbers[i]/64 == word; i++ {
				members |= 1 << (numbers[i] % 64)
			}
			if !yield(word, members) {
				return
			}
		}
	}
}

// Fill inserts every number below the limit.
func (s *Set) Fill() {
	for i := range s.words {
		s.words[i] = math.MaxUint64
		s.markUsed(uint32(i))
	}
	if spare := s.limit % 64; spare != 0 {
		s.words[len(s.words)-1] = 1<<spare - 1
	}
	s.count = int(s.limit)
}

// Next returns the least member that is at least from, or the limit.
func (s *Set) Next(from uint32) uint32 {
	if from >= s.limit {
		return s.limit
	}
	if rest := s.words[from/64] >> (from % 64); rest != 0 {
		return from + uint32(bits.TrailingZeros64(rest))
	}
	for i := int(from/64) + 1; i < len(s.words); i++ {
		if s.words[i] != 0 {
			return uint32(i*64 + bits.TrailingZeros64(s.words[i]))
		}
	}
	return s.limit
}

// All yields the members in rising order. The loop may remove them.
func (s *Set) All() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for n := s.Next(0); n < s.limit && yield(n); {
			n = s.Next(n + 1)
		}
	}
}

// Members appends the members to dst, in rising order.
func (s *Set) Members(dst []uint32) []uint32 {
	dst = slices.Grow(dst, s.count)
	for i := range s.usedWords {
		for word := s.words[i]; word != 0; word &= word - 1 {
			dst = append(dst, uint32(i*64+bits.TrailingZeros64(word)))
		}
	}
	return dst
}

// Append encodes the set.
func (s *Set) Append(dst []byte) []byte {
	for _, word := range s.words {
		dst = binary.LittleEndian.AppendUint64(dst, word)
	}
	return dst
}

// ReadSet decodes a set with the given limit.
func ReadSet(r *codec.Reader, limit int) *Set {
	packed := r.Take((limit + 63) / 64 * 8)
	if r.Err() != nil {
		return NewSet(0)
	}
	s := NewSet(limit)
	for i := range s.words {
		s.words[i] = binary.LittleEndian.Uint64(packed[8*i:])
		s.count += bits.OnesCount64(s.words[i])
		if s.words[i] != 0 {
			s.markUsed(uint32(i))
		}
	}
	r.Require(limit%64 == 0 || s.words[len(s.words)-1]>>(limit%64) == 0)
	return s
}
