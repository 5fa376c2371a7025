package main

import (
	"slices"
	"testing"
)

func TestHubsGoFirstAndUnusedNumbersStayOut(t *testing.T) {
	starts, neighbors := adjacency(numbers([]byte("0 1\n1 5\r\n5 0\n5 3")))
	order := largestFirst(starts)
	if want := []int32{5, 0, 1, 3}; !slices.Equal(order, want) {
		t.Errorf("the order is %v, want %v", order, want)
	}
	if got, want := colorInOrder(starts, neighbors, order), []int32{2, 3, 0, 2, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("the colours are %v, want %v", got, want)
	}
}
