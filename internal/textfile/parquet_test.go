package textfile_test

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/sanguine-graph/sanguine/internal/textfile"
)

func parquetAsText[Row any](t *testing.T, codec compress.Codec, rows []Row) (text string, notes []string, err error) {
	t.Helper()
	var saved bytes.Buffer
	if err := parquet.Write(&saved, rows, parquet.Compression(codec), parquet.PageBufferSize(4<<20)); err != nil {
		t.Fatal(err)
	}
	file, err := textfile.New(&saved, "f", "")
	if err != nil {
		return "", nil, err
	}
	defer file.Close()
	read, err := io.ReadAll(file)
	return string(read), file.Notes(), err
}

func TestParquetReadsAsCSV(t *testing.T) {
	type row struct {
		ID    uint64
		Name  *string
		Score float32
		At    []float64 `parquet:"At,list"`
		Seen  time.Time `parquet:"Seen,timestamp(millisecond)"`
		Price int64     `parquet:"Price,decimal(2:12)"`
		Blob  []byte
	}
	seen := time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)
	rows := []row{{1 << 63, new(`a "b"`), 0.1, []float64{1, 2.5}, seen, -150, []byte{0}}, {Seen: seen}}
	const want = `"ID","Name","Score","At","Seen","Price"
9223372036854775808,"a ""b""",0.1,"[1, 2.5]","2020-01-02T03:04:05Z",-150e-2
0,,0,"[]","2020-01-02T03:04:05Z",0e-2
`
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Brotli, &parquet.Lz4Raw} {
		got, notes, err := parquetAsText(t, codec, rows)
		if err != nil || got != want || len(notes) != 1 || !strings.Contains(notes[0], `"Blob"`) {
			t.Errorf("%s: got %s %q, %v", codec, got, notes, err)
		}
	}
}

func TestParquetKeepsToTheLimitOnUnpacking(t *testing.T) {
	type row struct{ Name string }
	_, _, err := parquetAsText(t, &parquet.Zstd, slices.Repeat([]row{{strings.Repeat("a", 512)}}, 1<<15))
	if err == nil || !strings.Contains(err.Error(), "over 250 times") {
		t.Errorf("got %v", err)
	}
}
