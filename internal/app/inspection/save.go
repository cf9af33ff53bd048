package inspection

import (
	"fmt"
	"os"
	"packwright/internal/app/userfile"
)

// SaveReport writes the report as one HTML file. A file that is there is first kept in Packwright's folder.
func (i *Inspection) SaveReport(path string) (userfile.Saved, error) {
	if sameFile(path, i.Evidence.Recording) {
		return userfile.Saved{}, fmt.Errorf("%s is the recording itself; save the report under another name", path)
	}
	page, err := i.HTML()
	if err != nil {
		return userfile.Saved{}, err
	}
	return userfile.Save(i.home, path, page)
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
