package table

import "slices"

// looksLikeHeader judges the first row of a part file, which is not the header itself.
func (r *Reader) looksLikeHeader() bool {
	return r.file.Columns() != nil || slices.ContainsFunc(texts(r.cells), func(cell string) bool {
		return cell != "" && !isNumber(cell) && slices.Contains(r.header, cell)
	})
}

// repeatsHeader finds the seams of tables that were joined end to end.
func (r *Reader) repeatsHeader() bool {
	switch {
	case !slices.EqualFunc(r.cells, r.header, func(cell []byte, name string) bool { return string(cell) == name }):
		return false
	case r.file.StartsPart(r.line):
		return true
	case slices.ContainsFunc(r.header, isNumber) || r.file.Columns() != nil:
		return false
	}
	r.notef("line %d repeats the header and was skipped", r.line)
	return true
}
