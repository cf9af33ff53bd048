package held

import (
	"io/fs"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestOutlastsABriefHoldAndNamesALongOne(t *testing.T) {
	for name, c := range map[string]struct {
		system      string
		failure     error
		lasts, took time.Duration
		want        error
	}{
		"a scanner":        {"windows", sharingViolation, time.Second, time.Second, nil},
		"a spreadsheet":    {"windows", sharingViolation, time.Hour, patience + retryEvery, Err},
		"another failure":  {"windows", fs.ErrNotExist, time.Hour, 0, fs.ErrNotExist},
		"error 32 on Unix": {"linux", sharingViolation, time.Hour, 0, sharingViolation},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				start := time.Now()
				err := outlast(c.system, inUse, func() error {
					if time.Since(start) < c.lasts {
						return &fs.PathError{Op: "open", Path: "a.csv", Err: c.failure}
					}
					return nil
				})
				require.ErrorIs(t, err, c.want)
				require.Equal(t, c.took, time.Since(start))
			})
		})
	}
}
