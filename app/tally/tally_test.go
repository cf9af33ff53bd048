package tally

import "testing"

func TestCommonest(t *testing.T) {
	for name, test := range map[string]struct {
		values []int
		want   int
	}{
		"a majority":           {[]int{7, 3, 3}, 3},
		"a tie":                {[]int{7, 3, 3, 7}, 7},
		"a tie with zero last": {[]int{7, 0}, 7},
		"mostly zero":          {[]int{7, 0, 0}, 0},
		"nothing":              {nil, 0},
	} {
		if got := Commonest(test.values); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}
