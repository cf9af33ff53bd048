package filekind

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOf(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		want    Kind
	}{
		"damaged.JSON":    {"", Settings},
		"damaged.csv":     {"", Recording},
		"Site 12.03.2026": {"\uFEFF// rear box\n{\"format\": 1, \"family\": \"pace\"}", Settings},
		"drive.txt":       {"time;id;cell_1_v;dropped_readings;family\n", Recording},
		"photo.png":       {"\x89PNG", 0},
	} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(path, []byte(c.content), 0o666))
		kind, err := Of(path)
		assert.Equal(t, c.want, kind, name)
		assert.Equal(t, c.want == 0, err != nil, name)
	}
}
