// Package table reads CSV, TSV and space-separated tables as people save them.
//
// The caller describes the columns it wants. The package finds the delimiter,
// the header (if any, perhaps under a title) and the decimal mark from the
// first rows, then streams the rest, passing over blank rows and comments.
//
//	rows, err := table.New(file, table.Options{},
//		table.Column{Names: []string{"vertex", "node", "id"}},
//		table.Column{Names: []string{"value"}, Numeric: true})
//	...
//	for rows.Next() {
//		value, err := rows.Float(1)
//		...
//		start[rows.Text(0)] = value
//	}
//	return rows.Err()
//
// Where a table is ambiguous, the error or note names the flag that settles
// it: each field of [Options] in lower case. Commands should offer those flags.
// The package reads only the textfile.File that it is given.
package table
