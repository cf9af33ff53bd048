package port

import (
	"io"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// fillingPort reads as Wine does: it returns only once the buffer is full.
type fillingPort struct{ io.Reader }

func (p fillingPort) Read(buffer []byte) (int, error) { return io.ReadFull(p.Reader, buffer) }

func TestBackgroundReaderKeepsItsOwnDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := io.Pipe()
		reader := newBackgroundReader(fillingPort{near}, 1)
		buffer, start := make([]byte, 4), time.Now()
		read := func(timeout time.Duration) string {
			n, err := reader.Read(buffer, timeout)
			require.NoError(t, err)
			return string(buffer[:n])
		}
		require.Empty(t, read(30*time.Millisecond))
		require.Equal(t, 30*time.Millisecond, time.Since(start))

		_, err := far.Write([]byte("reply!"))
		require.NoError(t, err)
		require.NoError(t, far.Close())
		synctest.Wait()
		require.Equal(t, "repl", read(0))
		require.Equal(t, "y!", read(time.Second))
		_, err = reader.Read(buffer, time.Second)
		require.ErrorIs(t, err, io.EOF, "a failure comes after the bytes before it")
		require.Equal(t, 30*time.Millisecond, time.Since(start))
	})
}

type endlessPort struct{}

func (endlessPort) Read(buffer []byte) (int, error) { return len(buffer), nil }

func TestBackgroundReaderStopsWithAFullQueue(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reader := newBackgroundReader(endlessPort{}, 1)
		synctest.Wait()
		reader.stop()
		synctest.Wait()
		require.ErrorIs(t, reader.failure, io.ErrClosedPipe)
	})
}
