package cluster

import "testing"

func TestBuildsDifferOnlyWhereThatShows(t *testing.T) {
	worker := build{Platform: "linux/amd64", Binary: "b1", Source: "s1"}
	for submitter, want := range map[build]bool{
		worker: false,
		{}:     false, // a job of format 1
		{Platform: "linux/amd64", Binary: "b2", Source: "s1"}:  true,
		{Platform: "darwin/arm64", Binary: "b2", Source: "s1"}: false,
		{Platform: "darwin/arm64", Binary: "b2"}:               false,
		{Platform: "darwin/arm64", Binary: "b2", Source: "s2"}: true,
	} {
		if worker.differsFrom(submitter) != want {
			t.Errorf("%+v: want %t", submitter, want)
		}
	}
}
