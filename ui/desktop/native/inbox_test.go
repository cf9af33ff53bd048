package native

import (
	"slices"
	"testing"
)

func TestInboxRunsInOrderOnceAndOnlyOnDelivery(t *testing.T) {
	var in inbox
	var ran []int
	in.post(func() {
		ran = append(ran, 1)
		in.post(func() { ran = append(ran, 3) })
	})
	in.post(func() { ran = append(ran, 2) })
	for deliveries, want := range [][]int{nil, {1, 2}, {1, 2, 3}, {1, 2, 3}} {
		if !slices.Equal(ran, want) {
			t.Errorf("after %d deliveries %v ran, want %v", deliveries, ran, want)
		}
		in.deliver()
	}
}
