package main

import (
	"slices"
	"testing"
)

func TestRowsAreChosenByAnyPartsOfTheirNames(t *testing.T) {
	chosen, err := chooseRows([]string{"wcc/rmat", "road"})
	var names []string
	for _, r := range chosen {
		names = append(names, r.name())
	}
	if want := []string{"sssp/road/igraph", "wcc/rmat/igraph", "msf/road/igraph"}; err != nil || !slices.Equal(names, want) {
		t.Errorf("got %v and the error %v, want %v", names, err, want)
	}
	if _, err := chooseRows([]string{"wcc/road"}); err == nil {
		t.Error("a pattern that matches no row was accepted")
	}
}

func TestGoalsKnowWhichWayIsBetter(t *testing.T) {
	ours := &contender{Runs: []sample{{Seconds: 1, PeakBytes: 3}}}
	theirs := &contender{Runs: []sample{{Seconds: 2, PeakBytes: 1}}}
	r := &race{Contenders: []*contender{ours, theirs}, Goals: []goal{speed(1, 1.5), speed(1, 3), memory(2, 1), duration(4, 2.5), duration(0, 2), duration(0, 0.1)}}
	r.measureGoals()
	for i, want := range []string{"the aim", "the must", "NEITHER", "the aim", "the aim", "not the aim"} {
		if got := r.Goals[i].reached(); got != want {
			t.Errorf("%s, at %g: reached %s, want %s", r.Goals[i].Measure, r.Goals[i].Measured.Median, got, want)
		}
	}
}
