package bus

import (
	"bytes"
	"crypto/rand"
	"sync"
)

// ownHeader names a record whose bytes its process has kept.
const ownHeader = "Sanguine-Own"

// ownRecords keeps what a private bus is appending until its follower hears that it is stored. The server still
// orders and syncs each record, but announces only its place: sending it back would copy it five more times.
type ownRecords struct {
	mutex     sync.Mutex
	followers int
	records   map[string][]byte
}

// follow counts a follower until stop is called.
func (o *ownRecords) follow() (stop func()) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.followers++
	return func() {
		o.mutex.Lock()
		defer o.mutex.Unlock()
		o.followers--
		clear(o.records) // a follower that misses one fetches it
	}
}

// keep returns the record's name.
func (o *ownRecords) keep(record []byte) string {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	name := rand.Text()
	if o.followers > 0 {
		o.records[name] = record
	}
	return name
}

// take forgets a record. It returns a copy, since the appender may yet send its bytes again.
func (o *ownRecords) take(name string) (record []byte, found bool) {
	o.mutex.Lock()
	record, found = o.records[name]
	delete(o.records, name)
	o.mutex.Unlock()
	return bytes.Clone(record), found
}
