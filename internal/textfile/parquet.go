package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// Column describes a column of a file that has types.
type Column struct {
	Name string
	Text bool // it holds text, though that may look like numbers
}

// rowsPerRead is how many Parquet rows are decoded at a time.
const rowsPerRead = 1024

// parquetTable reads a Parquet file as CSV with a header, so that whatever
// reads tables reads Parquet too.
type parquetTable struct {
	columns []parquetColumn
	notes   []string
	groups  []parquet.RowGroup
	current parquet.Rows
	left    int64 // rows of current
	rows    []parquet.Row
	cells   [][]parquet.Value // of the current row, by leaf
	text    []byte
	unread  []byte
}

// asDamage turns a panic into an error: the library trusts what a file declares.
func asDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

func openParquet(data *io.SectionReader, allowance int64) (*parquetTable, error) {
	table := &parquetTable{rows: make([]parquet.Row, rowsPerRead)}
	if err := table.open(data, allowance); err != nil {
		return nil, (&unpacker{method: "Parquet"}).explain(err)
	}
	return table, nil
}

func (t *parquetTable) open(data *io.SectionReader, allowance int64) (err error) {
	defer asDamage(&err)
	end := make([]byte, len("PAR1"))
	if _, err := data.ReadAt(end, data.Size()-int64(len(end))); err != nil || !strings.HasPrefix(string(end), "PAR") {
		return io.ErrUnexpectedEOF
	}
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.FileCompressionCodecs(boundedCodecs...))
	if err != nil {
		return err
	}
	if err := checkPages(data, file.Metadata(), allowance); err != nil {
		return err
	}
	t.groups = file.RowGroups()
	leaves := file.Schema().Columns()
	t.cells = make([][]parquet.Value, len(leaves))
	for _, path := range leaves {
		leaf, _ := file.Schema().Lookup(path...)
		leaf.Path = path
		column := newParquetColumn(leaf, file.Root().Column(path[0]).Optional())
		if column.spell == nil {
			t.notes = append(t.notes, fmt.Sprintf("the column %s holds binary or nested data, and was not read", Quote(column.Name)))
			continue
		}
		if len(t.columns) > 0 {
			t.unread = append(t.unread, ',')
		}
		t.columns = append(t.columns, column)
		t.unread = appendQuoted(t.unread, []byte(column.Name))
	}
	t.unread = append(t.unread, '\n')
	return nil
}

// checkPages adds up what the pages claim, before any of it is allocated.
func checkPages(data *io.SectionReader, metadata *format.FileMetaData, allowance int64) error {
	for _, group := range metadata.RowGroups {
		for _, chunk := range group.Columns {
			start := chunk.MetaData.DataPageOffset
			if chunk.MetaData.DictionaryPageOffset != 0 {
				start = chunk.MetaData.DictionaryPageOffset
			}
			pages := bufio.NewReader(io.NewSectionReader(data, start, chunk.MetaData.TotalCompressedSize))
			decoder := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(pages))
			for _, err := pages.Peek(1); err == nil; _, err = pages.Peek(1) {
				var page format.PageHeader
				if err := decoder.Decode(&page); err != nil {
					return err
				}
				if _, err := pages.Discard(int(page.CompressedPageSize)); err != nil {
					return err
				}
				values := max(page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues, page.DictionaryPageHeader.V.NumValues)
				allowance -= int64(max(page.UncompressedPageSize, values, 1))
				if allowance < 0 {
					return tooExpansive("Parquet")
				}
			}
		}
	}
	return nil
}

func (t *parquetTable) described() []Column {
	described := make([]Column, len(t.columns))
	for i, column := range t.columns {
		described[i] = column.Column
	}
	return described
}

// Read implements io.Reader.
func (t *parquetTable) Read(p []byte) (n int, err error) {
	defer asDamage(&err)
	for len(t.unread) == 0 {
		if err := t.readRows(); err != nil {
			return 0, err
		}
	}
	n = copy(p, t.unread)
	t.unread = t.unread[n:]
	return n, nil
}

func (t *parquetTable) readRows() error {
	if len(t.groups) == 0 {
		return io.EOF
	}
	if t.current == nil {
		t.current = t.groups[0].Rows()
		t.left = t.groups[0].NumRows()
	}
	n, err := t.current.ReadRows(t.rows)
	t.left -= int64(n)
	t.text = t.text[:0]
	for _, row := range t.rows[:n] {
		t.appendRow(row)
		if len(t.text) > MaxLine {
			return tooExpansive("Parquet")
		}
	}
	t.unread = t.text
	switch {
	case err == nil && n > 0:
		return nil
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case t.left != 0:
		return errors.New("a row group lacks the rows that it declares")
	}
	err = t.current.Close()
	t.current = nil
	t.groups = t.groups[1:]
	return err
}

func (t *parquetTable) appendRow(row parquet.Row) {
	for leaf, values := range row.Range {
		t.cells[leaf] = values
	}
	for i, column := range t.columns {
		if i > 0 {
			t.text = append(t.text, ',')
		}
		t.text = column.appendCell(t.text, t.cells[column.leaf])
	}
	t.text = append(t.text, '\n')
}
