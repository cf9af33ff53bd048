package record

import (
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/tinyafe"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSpreadsheetColumnsFollowThoseOfFormat1(t *testing.T) {
	e, r := encoder{family: tinyafe.Family()}, fullReading()
	oldHeader, _, _ := strings.Cut(fixture(t), "\n")
	assert.Equal(t, oldHeader+",local_time,local_time_iso,elapsed_s\r\n", string(e.header()))
	assert.Contains(t, string(e.reading(r, 0)), ",tinyafe,2026-03-21 14:05:09,2026-03-21T14:05:09,0.000\r\n")
	r.Time = r.Time.Add(30*24*time.Hour + 1250*time.Millisecond)
	assert.Contains(t, string(e.reading(r, 0)), ",tinyafe,2026-04-20 14:05:10,2026-04-20T14:05:10,2592001.250\r\n")
}

func TestOpensOldAndNewRecordingsJoined(t *testing.T) {
	e := encoder{family: tinyafe.Family()}
	newer := string(e.header())
	newer += string(e.reading(fullReading(), 0))
	for _, text := range []string{fixture(t) + newer, newer + fixture(t)} {
		recording, err := readText(t.Context(), text)
		require.NoError(t, err)
		assert.Equal(t, 4, recording.Rows)
		assert.Empty(t, recording.Notes)
	}
}

func TestRowsUnderAnotherHeaderAreNotMisread(t *testing.T) {
	recording, err := readText(t.Context(),
		"time,id,cell_1_v\n2026-01-02T10:00:00Z,1,3.7\ntime,id,current_a\n2026-01-02T10:00:01Z,1,2.0\n")
	require.NoError(t, err)
	assert.Equal(t, 1, recording.Rows)
	assert.Contains(t, strings.Join(recording.Notes, ""), "other columns")
}

func TestLocalTimeServesWhenTimeWasDeleted(t *testing.T) {
	recording, err := readText(t.Context(), "id,cell_1_v,local_time\n1,3.7,2026-03-21 14:05:09\n")
	require.NoError(t, err)
	from, _, _ := recording.History.Span()
	assert.WithinDuration(t, time.Date(2026, 3, 21, 14, 5, 9, 0, time.Local), from, 0)
}

func TestEachGivesBackWhatWasRecorded(t *testing.T) {
	for _, family := range families.All() {
		want := protocol.Reading{
			ID: 3, Time: time.Date(2026, 3, 21, 14, 5, 9, 0, time.Local), State: "active", Balancing: 0b101,
			Cells: []protocol.Millivolts{3301, 3302, 3303}, Values: protocol.Values{}, Flags: map[protocol.Key]bool{},
			Notes: []protocol.Note{{Text: "One doubt; and, another."}},
		}
		if family.MaxCells == 0 {
			want.Cells, want.Balancing = nil, 0
		}
		for i, value := range family.Values[1:] {
			want.Values[value.Key] = protocol.Raw(7 - i)
		}
		for i, flag := range family.Flags {
			want.Flags[flag.Key] = i%2 == 0
		}
		e := encoder{row: row{decimalComma: true}, family: family}
		text := string(e.header())
		text += string(e.reading(want, 2))
		var got []protocol.Reading
		_, err := read(t.Context(), strings.NewReader(text), func(f *protocol.Family, r protocol.Reading, lost bool) {
			assert.Equal(t, family.Name, f.Name)
			assert.True(t, lost)
			got = append(got, r)
		}, func() {})
		require.NoError(t, err)
		assert.Equal(t, []protocol.Reading{want}, got, family.Name)
	}
}
