package job

import (
	"fmt"
	"regexp"
	"strconv"
)

// maxServers bounds the store's size, far above what one job can use.
const maxServers = 64

// Quorum is a store setting: each key is on N replicas, a read waits for R of them and a write for W.
type Quorum struct{ N, R, W int }

var quorumPattern = regexp.MustCompile(`^(?i)N(\d{1,4})R(\d{1,4})W(\d{1,4})$`)

// ParseQuorum reads a setting such as N3R1W1.
func ParseQuorum(text string) (Quorum, error) {
	match := quorumPattern.FindStringSubmatch(text)
	if match == nil {
		return Quorum{}, fmt.Errorf("store %q is not of the form N3R1W1 (replicas, read quorum, write quorum)", text)
	}
	var q Quorum
	for i, field := range []*int{&q.N, &q.R, &q.W} {
		*field, _ = strconv.Atoi(match[i+1]) // the pattern admits only short numbers
	}
	if q.N < 1 || q.N > maxServers {
		return Quorum{}, fmt.Errorf("store %s is impossible: N must be from 1 to %d", q, maxServers)
	}
	if q.R < 1 || q.R > q.N || q.W < 1 || q.W > q.N {
		return Quorum{}, fmt.Errorf("store %s is impossible: R and W must be from 1 to N (%d)", q, q.N)
	}
	return q, nil
}

func (q Quorum) String() string { return fmt.Sprintf("N%dR%dW%d", q.N, q.R, q.W) }

// Majority returns the least number of replicas of which any two sets meet.
func (q Quorum) Majority() int { return q.N/2 + 1 }

// Strong reports whether every read meets every write, and every write every other.
func (q Quorum) Strong() bool { return q.R+q.W > q.N && q.W >= q.Majority() }

// Strengthened returns the setting itself if it is strong, and otherwise majorities.
func (q Quorum) Strengthened() Quorum {
	if q.Strong() {
		return q
	}
	return Quorum{N: q.N, R: q.Majority(), W: q.Majority()}
}

// ViewsToEnter returns how many replicas must see a task inside a lock.
func (q Quorum) ViewsToEnter() int { return min(q.W, q.Majority()) }

// MarshalText implements encoding.TextMarshaler.
func (q Quorum) MarshalText() ([]byte, error) { return []byte(q.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (q *Quorum) UnmarshalText(text []byte) (err error) {
	*q, err = ParseQuorum(string(text))
	return err
}
