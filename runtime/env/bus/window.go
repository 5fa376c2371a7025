package bus

import (
	"context"
	"sync"
	"time"
)

const (
	// chunkSize is the size of an object's pieces. One takes two seconds at 2 Mbit/s.
	chunkSize = 512 << 10
	// windowTime is how long the link may need for all that is on its way.
	windowTime = time.Second
	// windowGrowth bounds what one quick transfer proves, since a link may allow short bursts.
	windowGrowth = 8
	// slowestLink, in bytes a second, sets how long a chunk may take.
	slowestLink = 128 << 10
)

// window bounds the bytes that are on their way by what the link has been seen to carry. More
// would only queue, ahead of the pings and requests by which we tell that the server is alive.
type window struct {
	mutex sync.Mutex
	size  int
	used  int
	freed chan struct{} // closed when there may be room; nil while nobody waits
}

// transferTimeout allows for a slow link. A message beyond a chunk is sent only on a fast one.
func transferTimeout(size int) time.Duration {
	return requestTimeout + time.Duration(min(size, chunkSize))*time.Second/slowestLink
}

// holds reports whether the link has shown that it can carry a message in good time.
func (w *window) holds(size int) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return size <= w.size
}

// carry runs a transfer once there is room for it.
func (w *window) carry(ctx context.Context, size int, transfer func() error) error {
	load, freed := w.enter(size)
	for freed != nil {
		select {
		case <-freed:
			load, freed = w.enter(size)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	began := time.Now()
	err := transfer()
	w.leave(size, load, time.Since(began), err == nil)
	return err
}

// enter returns the bytes that are then on their way, or else a channel to wait on.
func (w *window) enter(size int) (load int, freed <-chan struct{}) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.used == 0 || w.used+size <= w.size {
		w.used += size
		return w.used, nil
	}
	if w.freed == nil {
		w.freed = make(chan struct{})
	}
	return 0, w.freed
}

func (w *window) leave(size, load int, took time.Duration, arrived bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.used -= size
	carries := int(float64(load) * min(windowGrowth, float64(windowTime)/float64(took+1)))
	switch {
	case took > windowTime:
		w.size = max(chunkSize, carries, w.size/2)
	case arrived: // a light load shows only the least that the link can do
		w.size = min(max(w.size, carries), 2*LargestMessage)
	}
	if w.freed != nil {
		close(w.freed)
		w.freed = nil
	}
}
