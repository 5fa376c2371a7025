package command

import (
	"io"
	"os"
	"sync"

	"github.com/mattn/go-colorable"
	"golang.org/x/term"
)

const (
	// eraseBelow always follows some text, since in a screen's first cell tmux would scroll the screen into its history.
	eraseBelow   = "\x1b[J"
	defaultWidth = 80
)

var stderr = sync.OnceValue(colorable.NewColorableStderr)

// screen is standard error, with at most one passing line below all that has been written.
//
// The cursor waits at that line's start. So when a narrowed terminal has wrapped the line, all of it is still below the cursor.
type screen struct {
	mutex sync.Mutex
	drawn bool
}

// Write erases the passing line first.
func (s *screen) Write(text []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.drawn {
		_, _ = io.WriteString(stderr(), " "+eraseBelow+"\r") // the text's own write would fail too
		s.drawn = false
	}
	return stderr().Write(text)
}

// draw replaces the passing line with what fits the terminal's width now. Its errors must not fail a job.
func (s *screen) draw(line func(width int) string) {
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || width == 0 {
		width = defaultWidth
	}
	width-- // some terminals wrap as soon as the last column is written
	letters := []rune(line(width))
	s.mutex.Lock()
	defer s.mutex.Unlock()
	_, _ = io.WriteString(stderr(), string(letters[:min(width, len(letters))])+eraseBelow+"\r")
	s.drawn = true
}

func (s *screen) erase() { _, _ = s.Write(nil) }
