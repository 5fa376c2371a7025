//go:build unix

package fleet

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"strings"
)

// message is a line of a temporal graph.
type message struct{ source, target string }

func (s shell) readMessages(path string) (messages []message) {
	file := must(os.Open(path))
	defer func() { s.check(file.Close()) }()
	for line := range strings.Lines(string(must(io.ReadAll(must(gzip.NewReader(file)))))) {
		fields := strings.Fields(line)
		messages = append(messages, message{fields[0], fields[1]})
	}
	return messages
}

// window is the graph of the latest messages. An edge weighs as much as it has messages,
// and a vertex goes with its last message unless it is the root.
type window struct {
	messages []message
	size     int
	directed bool
	root     string

	end      int // the next message to enter
	weights  map[message]int
	mentions map[string]int
}

// newWindow holds the first messages. Its root is the busiest of their senders.
func newWindow(messages []message, size int, directed bool) *window {
	w := &window{messages: messages, size: size, directed: directed, weights: map[message]int{}, mentions: map[string]int{}}
	sent := map[string]int{}
	for _, m := range messages {
		sent[m.source]++
	}
	for _, m := range messages[:size] {
		if sent[m.source] > sent[w.root] {
			w.root = m.source
		}
	}
	w.slide(size)
	return w
}

func (w *window) edgeList() string {
	var text strings.Builder
	for _, m := range w.messages[w.end-w.size : w.end] {
		fmt.Fprintln(&text, m.source, m.target, w.weights[w.edgeOf(m)])
	}
	return text.String()
}

func (w *window) edgeOf(m message) message {
	if w.directed {
		return m
	}
	return message{min(m.source, m.target), max(m.source, m.target)}
}

// slide takes in some messages, drops as many old ones, and returns what that does to the graph.
func (w *window) slide(count int) (operations []operation) {
	for range min(count, len(w.messages)-w.end) {
		operations = append(operations, w.count(w.messages[w.end], 1)...)
		if w.end >= w.size {
			operations = append(operations, w.count(w.messages[w.end-w.size], -1)...)
		}
		w.end++
	}
	return operations
}

func (w *window) count(m message, step int) []operation {
	edge := w.edgeOf(m)
	w.weights[edge] += step
	operations := []operation{{Op: "+", Source: m.source, Target: m.target, Weight: w.weights[edge]}}
	if w.weights[edge] == 0 {
		operations[0].Op = "-"
	}
	for _, vertex := range []string{m.source, m.target} {
		w.mentions[vertex] += step
		if w.mentions[vertex] == 0 && vertex != w.root {
			operations = append(operations, operation{Op: "-", Vertex: vertex})
		}
	}
	return operations
}
