package command

import (
	"errors"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"
)

// leastMemory catches a size whose unit was left out.
const leastMemory = 1 << 20

// byteSize is a flag's value, such as 500MiB or 2GB. Zero means that it was not given.
type byteSize int

func (s *byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size < leastMemory || size > math.MaxInt {
		return errors.New("give a size of at least 1MiB, such as 500MiB or 4GiB")
	}
	*s = byteSize(size)
	return nil
}

func (s *byteSize) String() string {
	if *s == 0 {
		return ""
	}
	return strconv.Itoa(int(*s))
}

func (s *byteSize) Type() string { return "size" }
