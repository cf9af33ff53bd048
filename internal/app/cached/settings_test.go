package cached_test

import (
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

const overVoltage protocol.Key = "over_voltage_v"

// The test fails too if Close leaves a goroutine behind.
func TestSettingsAreReadAsOftenAsTheyAreNeeded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := tinyafe.NewNetwork(2)
		p := packtest.New(t, tinyafe.Family(), network)
		conn := p.Connect(t, 1, 2)
		var pack monitor.Snapshot
		for _, board := range conn.Boards() {
			pack.Boards = append(pack.Boards, monitor.Board{ID: board.ID, Identity: board.Identity})
		}
		var settings cached.Settings
		defer settings.Close()
		after := func(seconds int, need cached.Need) (held []protocol.Raw) {
			for range seconds {
				settings.Read(conn, pack, 2, need)
				time.Sleep(time.Second)
			}
			for _, board := range settings.Snapshot(pack).All() {
				held = append(held, board.Values[overVoltage])
			}
			return held
		}
		changeElsewhere := func(value int16) {
			p.Line.Touch(func() { network.Modules[0].Settings[1], network.Modules[1].Settings[1] = value, value })
		}

		require.Equal(t, []protocol.Raw{420, 420}, after(1, cached.Known))
		changeElsewhere(418)
		require.Equal(t, []protocol.Raw{420, 420}, after(60, cached.Known))
		require.Equal(t, []protocol.Raw{418, 418}, after(1, cached.Now))
		changeElsewhere(417)
		require.Equal(t, []protocol.Raw{418, 417}, after(7, cached.Fresh), "the active board comes sooner")
		require.Equal(t, []protocol.Raw{417, 417}, after(30, cached.Fresh))

		settings.Read(conn, pack, 2, cached.Now)
		settings.Forget()
		time.Sleep(time.Second)
		require.Empty(t, settings.Snapshot(pack).All(), "a read that began before a write is dropped")

		after(1, cached.Known)
		pack.Boards[0].Identity.Serial = "another"
		_, known := settings.Snapshot(pack).Of(1)
		require.False(t, known, "a replacement is not shown its predecessor's settings")
	})
}
