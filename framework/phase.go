package framework

import (
	"iter"
	"math/rand/v2"
)

// A Phaser is asked, each time that its job goes quiet, whether to go on. If NextPhase
// signals any vertex, those make the first round of another phase. If not, the job is done.
//
// NextPhase is a transaction that runs alone, on one worker, and may read and write any
// vertex. Like Update it may run more than once, and an error or a panic fails the job.
// A job that ends by Traits.Rounds or by Stop has no further phase.
type Phaser[V any] interface {
	NextPhase(job *Quiet[V]) error
}

// Quiet is a job in which no vertex is signalled. It is valid only during the call that it was given to.
type Quiet[V any] struct{ task *task[V] }

// Phase returns the number of the phase that has ended, from 0.
func (q *Quiet[V]) Phase() int { return q.task.Phase }

// Rounds returns how many rounds the job has run, which is the number of the next.
func (q *Quiet[V]) Rounds() int { return q.task.Round }

// NumVertices returns the size of the graph.
func (q *Quiet[V]) NumVertices() int { return q.task.size() }

// At returns the vertex with an ID. An ID that the graph does not have fails the job.
func (q *Quiet[V]) At(id int) Ref[V] { return q.task.at(id) }

// Named returns the vertex with a name, and whether there is one.
func (q *Quiet[V]) Named(name string) (Ref[V], bool) { return q.task.named(name) }

// Vertices yields every vertex with its value, by rising ID.
func (q *Quiet[V]) Vertices() iter.Seq2[Ref[V], V] {
	return func(yield func(Ref[V], V) bool) {
		for id := range q.NumVertices() {
			v := q.At(id)
			if !yield(v, v.Value()) {
				return
			}
		}
	}
}

// SignalAll signals every vertex.
func (q *Quiet[V]) SignalAll() {
	for position := range uint32(q.NumVertices()) {
		q.task.Signal(position, 0)
	}
}

// Rand returns random numbers that follow from the job's seed and the phase.
func (q *Quiet[V]) Rand() *rand.Rand { return q.task.random() }

func (q *Quiet[V]) call() topology       { return &q.task.running }
func (q *Quiet[V]) roundTotals() *totals { return q.task.lastTotals() }
