package can

import (
	"bytes"
	"errors"
	"io"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestParse(t *testing.T) {
	want := Frame{ID: 0x460, Data: []byte{0xAA, 0xE0}}
	for _, line := range []string{"t4602AAE0", "t4602aae0", "t4602AAE0EA5F", "\x00\xFFt4602AAE0"} {
		if got, ok := Parse([]byte(line)); !ok || !cmp.Equal(got, want) {
			t.Errorf("%q: got %v, %t", line, got, ok)
		}
	}
	for _, line := range []string{
		"", "z", "t460", "t4602AAE", "t4602AAE000", "t4602AAG0", "t8002AAE0", "t+602AAE0", "t460/", "r4600",
		"T000004602AAE0",
	} {
		if got, ok := Parse([]byte(line)); ok {
			t.Errorf("%q was taken for %v", line, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("z\rt4602AAE0EA5F\r\at0010\r"))
	f.Fuzz(func(t *testing.T, heard []byte) {
		for line, rest, found := CutLine(heard); found; line, rest, found = CutLine(rest) {
			frame, ok := Parse(line)
			if !ok {
				continue
			}
			again := bytes.TrimSuffix(frame.Line(), []byte{endOfLine})
			if frame.ID > highestID || len(frame.Data) > mostData ||
				!bytes.Contains(bytes.ToUpper(line), bytes.ToUpper(again)) {
				t.Errorf("%q was read as %q", line, again)
			}
		}
	})
}

type fakeSocket struct {
	incoming chan Frame
	sent     []Frame
}

func (s *fakeSocket) Receive() (Frame, error) {
	if frame, open := <-s.incoming; open {
		return frame, nil
	}
	return Frame{}, io.EOF
}

func (s *fakeSocket) Send(frame Frame) error {
	s.sent = append(s.sent, frame)
	return nil
}

func (s *fakeSocket) Close() error {
	close(s.incoming)
	return nil
}

func TestSocketLooksLikeAnAdapter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &fakeSocket{incoming: make(chan Frame)}
		port, buffer := newSocketPort(s), make([]byte, 5)
		err := port.Write([]byte(CloseChannel + Set500k + OpenChannel + "t460160\r"))
		if diff := cmp.Diff([]Frame{{0x460, []byte{0x60}}}, s.sent); err != nil || diff != "" {
			t.Error(err, diff)
		}
		s.incoming <- Frame{0x461, []byte{1, 2}}
		synctest.Wait()
		for _, want := range []string{"t4612", "0102\r", ""} {
			if n, err := port.Read(buffer, 0); err != nil || string(buffer[:n]) != want {
				t.Errorf("read %q, %v; want %q", buffer[:n], err, want)
			}
		}
		closeErr := port.Close()
		if _, err := port.Read(buffer, time.Second); closeErr != nil || !errors.Is(err, io.EOF) {
			t.Errorf("after closing: %v, %v", closeErr, err)
		}
	})
}

func TestSerialPortsAreNotInterfaces(t *testing.T) {
	for _, name := range []string{"COM3", "/dev/ttyACM0", "./can0", "demo"} {
		if port, err := OpenInterface(name); port != nil || err != nil {
			t.Errorf("%s: got %v, %v", name, port, err)
		}
	}
}
