package server

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rs/zerolog"
)

// These are in the warnings by which nats-server says that it cannot keep data, or has lost some.
var (
	fullMarks = []string{
		"no space left on device", "disk quota exceeded", "not enough space on the disk",
		"JetStream out of", "JetStream file resource limits exceeded",
	}
	faultMarks = []string{
		"Critical write error", "permission denied when flushing", "permission denied while writing", "Can't start JetStream",
		"Missing stream metafile", "Missing stream checksum file", "Error reading metafile", "Error reading Stream metafile",
		"checksums do not match", "Error unmarshalling stream", "Detected unsupported stream", "Error recreating stream",
	}
)

// ErrFull reports a disk with too little room. nats-server leaves a quarter of what was free when it started.
var ErrFull = errors.New("the disk is full, or nearly")

// logger passes the server's log on, and turns its faults into errors: the server reports them in no other way.
type logger struct {
	log     zerolog.Logger
	dir     string
	secrets []string
	fail    context.CancelCauseFunc
}

func (l *logger) text(format string, args []any) string {
	text := strings.TrimSpace(fmt.Sprintf(format, args...))
	for _, secret := range l.secrets {
		text = strings.ReplaceAll(text, secret, "[secret]")
	}
	return text
}

func (l *logger) Warnf(format string, args ...any) {
	text := l.text(format, args)
	l.log.Debug().Msg(text)
	if strings.Contains(text, " - cid:") { // about one connection, whose client chose some of the words
		return
	}
	marks := func(mark string) bool { return strings.Contains(text, mark) }
	if slices.ContainsFunc(fullMarks, marks) {
		l.fail(fmt.Errorf("data folder %s: %w (%s)", l.dir, ErrFull, text))
	} else if slices.ContainsFunc(faultMarks, marks) {
		l.fail(fmt.Errorf("data folder %s: %s", l.dir, text))
	}
}

func (l *logger) Errorf(format string, args ...any) { l.Warnf(format, args...) }

func (l *logger) Fatalf(format string, args ...any) {
	l.Warnf(format, args...)
	l.fail(errors.New("the NATS server: " + l.text(format, args)))
}

func (l *logger) Noticef(format string, args ...any) { l.log.Trace().Msg(l.text(format, args)) }
func (l *logger) Debugf(string, ...any)              {}
func (l *logger) Tracef(string, ...any)              {}
