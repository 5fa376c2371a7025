package table

import (
	"slices"
	"strconv"
)

// IsIndex reports whether a header is what pandas or R puts above the rows' labels.
func IsIndex(header string) bool {
	return header == "" || Fold(header) == "unnamed0" || header == "__index_level_0__"
}

// countsUp reports whether the first column numbers the rows, from 0 or 1.
func countsUp(rows []row) bool {
	from := 0
	if len(rows) > 0 && rows[0].cell(0) == "1" {
		from = 1
	}
	for i, row := range rows {
		if row.cell(0) != strconv.Itoa(from+i) {
			return false
		}
	}
	return len(rows) > 1
}

// withRowNames gives a header the cell that R's write.table leaves out above
// the rows' names. R quotes those names, or else they count up; under commas, a
// field too many is more likely an unquoted decimal comma.
func withRowNames(header row, body []row, delimiter string) row {
	if len(header.cells) == 0 || len(body) == 0 {
		return header
	}
	quoted := true
	for _, row := range body {
		if len(row.cells) != len(header.cells)+1 {
			return header
		}
		quoted = quoted && row.quoted && isNumber(row.cell(0))
	}
	if quoted && header.quoted || delimiter != "," && countsUp(body) && !isNumber(header.cell(0)) {
		header.cells = slices.Insert(slices.Clone(header.cells), 0, "")
	}
	return header
}
