package hashing

import "testing"

func TestSplitMixGivesThePublishedNumber(t *testing.T) {
	if got := SplitMix(0); got != 0xe220a8397b1dcdaf {
		t.Errorf("got %#x", got)
	}
}
