package command

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sanguine-graph/sanguine/internal/textfile"
	"github.com/sanguine-graph/sanguine/runtime/job"
)

// mostLinesAtOnce bounds the lines that are read ahead of the job. Past it, their writer waits.
const mostLinesAtOnce = 4096

// streamLine is a line that is not blank: an operation, or why it is none.
type streamLine struct {
	number    int
	operation job.Operation
	fault     error
}

// followLines sends together the lines that came while the ones before them settled.
func (c *changeRun) followLines(ctx context.Context) error {
	options := c.flags.input.tableOptions()
	if err := options.Validate(); err != nil {
		return usage(err)
	}
	lines := make(chan streamLine, mostLinesAtOnce)
	var readErr error
	go func() {
		defer close(lines)
		readErr = lineParser{options}.stream(ctx, c.path, lines)
	}()
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case first, open := <-lines:
			if !open {
				return usage(readErr)
			}
			batch := []streamLine{first}
			for range len(lines) {
				batch = append(batch, <-lines)
			}
			if err := c.applyLines(ctx, c.wellFormed(batch)); err != nil {
				return err
			}
		}
	}
}

func (c *changeRun) wellFormed(lines []streamLine) (kept []streamLine) {
	for _, line := range lines {
		if line.fault == nil {
			kept = append(kept, line)
		} else {
			c.skip(line, line.fault)
		}
	}
	return kept
}

func (c *changeRun) skip(line streamLine, cause error) {
	c.totals.SkippedLines++
	c.note((&textfile.Error{File: inputName(c.path), Line: line.number, Cause: cause}).Error())
}

// applyLines halves lines that are refused together, until it has found those that are refused alone.
func (c *changeRun) applyLines(ctx context.Context, lines []streamLine) error {
	if len(lines) == 0 {
		return nil
	}
	var change job.Change
	for _, line := range lines {
		change.Operations = append(change.Operations, line.operation)
	}
	outcome, err := c.apply(ctx, change)
	if err != nil || outcome.Refusal == "" {
		return err
	}
	if len(lines) == 1 {
		c.skip(lines[0], fmt.Errorf("refused: %s", outcome.Refusal))
		return nil
	}
	half := len(lines) / 2
	if err := c.applyLines(ctx, lines[:half]); err != nil {
		return err
	}
	return c.applyLines(ctx, lines[half:])
}

// stream passes on each line as soon as it is whole. It takes plain UTF-8, since telling other forms apart needs a look ahead.
func (p lineParser) stream(ctx context.Context, path string, lines chan<- streamLine) error {
	input, err := openInput(path)
	if err != nil {
		return err
	}
	defer func() { _ = input.Close() }() // nothing was written
	scanner := bufio.NewScanner(input)
	scanner.Buffer(nil, textfile.MaxLine)
	for number := 1; scanner.Scan(); number++ {
		text := strings.TrimPrefix(scanner.Text(), "\ufeff")
		operation, found, fault := p.parse(text)
		if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
			fault = errors.New("it is not UTF-8 text, which is all that --follow reads")
		}
		if !found && fault == nil {
			continue
		}
		select {
		case lines <- streamLine{number: number, operation: operation, fault: fault}:
		case <-ctx.Done():
			return nil
		}
	}
	if err := scanner.Err(); err != nil {
		return &textfile.Error{File: inputName(path), Cause: err}
	}
	return nil
}
