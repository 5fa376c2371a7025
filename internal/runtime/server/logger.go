package server

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rs/zerolog"
)

// faultMarks are in the warnings and errors by which nats-server says that it has lost or cannot keep data.
var faultMarks = []string{
	"Error recreating stream", "Error unmarshalling stream", "Error reading metafile", "Missing stream metafile",
	"checksums do not match", "no space left on device", "JetStream out of", "Critical write error",
}

// logger passes the server's log on, and turns its faults into errors: the server reports them in no other way.
type logger struct {
	log    zerolog.Logger
	faults chan error
}

func newLogger(log zerolog.Logger) *logger {
	return &logger{log: log.With().Str("role", "nats").Logger(), faults: make(chan error, 1)}
}

func (l *logger) fault() error {
	select {
	case err := <-l.faults:
		return err
	default:
		return nil
	}
}

func (l *logger) raise(text string) {
	select {
	case l.faults <- errors.New(strings.TrimSpace(text)):
	default:
	}
}

func (l *logger) Warnf(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	l.log.Info().Msg(text)
	for _, mark := range faultMarks {
		if strings.Contains(text, mark) {
			l.raise(text)
		}
	}
}

func (l *logger) Errorf(format string, args ...any)  { l.Warnf(format, args...) }
func (l *logger) Fatalf(format string, args ...any)  { l.raise(fmt.Sprintf(format, args...)) }
func (l *logger) Noticef(format string, args ...any) { l.log.Trace().Msgf(format, args...) }
func (l *logger) Debugf(string, ...any)              {}
func (l *logger) Tracef(string, ...any)              {}
