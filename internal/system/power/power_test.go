package power

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAwakeHoldsOnceAndReleasesOnce(t *testing.T) {
	var calls []string
	awake := Awake{Keep: func() func() {
		calls = append(calls, "hold")
		return func() { calls = append(calls, "release") }
	}}
	for _, needed := range []bool{false, true, true, false, false, true} {
		awake.Set(needed)
	}
	assert.Equal(t, []string{"hold", "release", "hold"}, calls)
}
