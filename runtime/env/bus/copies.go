package bus

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// ClusterCopies of a stream survive the loss of one node.
	ClusterCopies = 3
	// A stream that is short of a copy listens on shortPrefix and its name. Nothing is sent there:
	// the mark changes with the number of copies in one step, and the server finds streams by subject.
	shortPrefix = "sanguine-short."
)

// errCopying reports a stream that is being moved between nodes.
var errCopying = errors.New("a copy of the stream is being made")

func isShort(config jetstream.StreamConfig) bool {
	return slices.Contains(config.Subjects, shortPrefix+config.Name)
}

// shortened is a cluster's stream with two copies, until [Bus.WidenShort] can give it the third.
func shortened(config jetstream.StreamConfig) jetstream.StreamConfig {
	config.Replicas = ClusterCopies - 1
	config.Subjects = append(slices.Clone(config.Subjects), shortPrefix+config.Name)
	return config
}

// ChosenCopies returns how many copies the job's streams were given, or zero if it is a cluster's default.
func (j *Job) ChosenCopies(ctx context.Context) (int, error) {
	info, err := Request(ctx, j.journalInfo)
	if err != nil || info.Config.Replicas == ClusterCopies || isShort(info.Config) {
		return 0, err
	}
	return info.Config.Replicas, nil
}

// WidenShort tries once to give each stream that is short of a copy its third.
func (b *Bus) WidenShort(ctx context.Context) error {
	names, err := b.streamNames(ctx, jetstream.WithStreamListSubject(shortPrefix+"*"))
	for _, name := range names {
		err = errors.Join(err, b.Stream(name).Widen(ctx))
	}
	return err
}

// Widen gives the stream a cluster's three copies, if it has fewer and the server is a cluster.
func (s *Stream) Widen(ctx context.Context) error {
	var copying error
	err := s.update(ctx, func(info *jetstream.StreamInfo) bool {
		config := &info.Config
		if config.Replicas >= ClusterCopies {
			return false
		}
		// A node that was dropped must not be taken back while one node alone has the latest records.
		if info.Cluster != nil && info.Cluster.Desired != nil {
			copying = errCopying
			return false
		}
		config.Replicas = ClusterCopies
		config.Subjects = slices.DeleteFunc(slices.Clone(config.Subjects), func(subject string) bool { return subject == shortPrefix+s.name })
		return true
	})
	if codeOf(err) == codeNotClustered {
		return nil
	}
	return errors.Join(err, copying)
}

// DropCopy takes the next step towards dropping a node's copy of a stream that has no leader.
// Nobody answers for such a stream, so the caller looks again, and repeats the call.
func (b *Bus) DropCopy(config jetstream.StreamConfig, peer string) error {
	// The server drops a copy only if the nodes that are left can keep as many as the stream asks for.
	if config.Replicas == ClusterCopies {
		return tell(b, "STREAM.UPDATE."+config.Name, shortened(config))
	}
	return tell(b, "STREAM.PEER.REMOVE."+config.Name, map[string]string{"peer": peer})
}

// tell makes a request of JetStream, and waits for no answer.
func tell[T any](b *Bus, api string, request T) error {
	data, err := json.Marshal(request)
	if err != nil {
		return err
	}
	return b.conn.PublishRequest(b.apiSubject(api), nats.NewInbox(), data)
}
