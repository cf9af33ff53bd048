package inspection

import "packwright/app/textfile"

// SaveReport writes the report as one HTML file.
func (i *Inspection) SaveReport(path string) error {
	page, err := i.HTML()
	if err != nil {
		return err
	}
	return textfile.Save(path, page)
}
