//go:build !windows && !darwin

package chooser

import (
	"testing"

	"github.com/godbus/dbus/v5"
	"github.com/stretchr/testify/assert"
)

func TestReadsThePortalsAnswer(t *testing.T) {
	answer := func(status uint32, uris ...string) []any {
		return []any{status, map[string]dbus.Variant{"uris": dbus.MakeVariant(uris)}}
	}
	path, err := chosen(answer(0, "file:///home/J%C3%BCrgen/B+%20rear%20%231.csv"))
	assert.NoError(t, err)
	assert.Equal(t, "/home/Jürgen/B+ rear #1.csv", path)

	for _, cancelled := range [][]any{answer(1), answer(2)} {
		_, err = chosen(cancelled)
		assert.ErrorIs(t, err, ErrCancelled)
	}
	for _, failed := range [][]any{nil, {uint32(2), map[string]dbus.Variant{}}, answer(0), answer(0, "sftp://a/b")} {
		_, err = chosen(failed)
		assert.Error(t, err)
		assert.NotErrorIs(t, err, ErrCancelled)
	}
}
