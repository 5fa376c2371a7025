package textfile

import (
	"errors"
	"fmt"
	"strings"
)

var errSpreadsheet = errors.New("this is a spreadsheet; save it as CSV")

const (
	saveAsTable = "save it as CSV or Parquet"
	saveAsGraph = "have the program that made it write GraphML or an edge list"
)

// binaryFormats are those that people hope will be read, by their first bytes.
var binaryFormats = []struct {
	magics       []string
	what, advice string
}{
	{[]string{"\xd0\xcf\x11\xe0"}, "an Excel workbook", "save it as CSV"},
	{[]string{"7z\xbc\xaf"}, "a 7z archive", "unpack it"},
	{[]string{"Rar!\x1a"}, "a RAR archive", "unpack it"},
	{[]string{"\x04\x22\x4d\x18"}, "packed with LZ4", "unpack it"},
	{[]string{"\xff\x06\x00\x00sNaPpY"}, "packed with Snappy", "unpack it"},
	{[]string{"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05", "ccopy_reg\n", "ccopyreg\n"}, "a Python pickle", saveAsGraph},
	{[]string{"\x93NUMPY"}, "a NumPy array", "write it with numpy.savetxt"},
	{[]string{"ARROW1\x00", "FEA1\x00"}, "an Arrow or Feather file", saveAsTable},
	{[]string{"Obj\x01"}, "an Avro file", saveAsTable},
	{[]string{"ORC\x0a\x06", "ORC\x11\x00"}, "an ORC file", saveAsTable},
	{[]string{"\x89HDF"}, "an HDF5 file", saveAsTable},
	{[]string{"SQLite format 3\x00"}, "an SQLite database", saveAsTable},
	{[]string{"MATLAB 5.0 MAT", "MATLAB 7.3 MAT"}, "a MATLAB file", "write it in Matrix Market's format"},
	{[]string{"X\n\x00\x00\x00", "RDX2\nX\n", "RDX3\nX\n"}, "R's saved data", saveAsGraph},
	{[]string{"\xe2\x9b\xbe gt\x01"}, "graph-tool's binary format", saveAsGraph},
}

// refuseBinary names a format that is not read.
func refuseBinary(head string) error {
	if isZip(head) || isTar(head) {
		return errors.New("this is an archive within an archive; unpack it first")
	}
	for _, format := range binaryFormats {
		for _, magic := range format.magics {
			if strings.HasPrefix(head, magic) {
				return fmt.Errorf("this is %s, which is not text and is not read; %s", format.what, format.advice)
			}
		}
	}
	return nil
}

func isZip(head string) bool {
	return strings.HasPrefix(head, "PK\x03\x04") || strings.HasPrefix(head, "PK\x05\x06")
}

func isTar(head string) bool {
	const magicAt = 256
	return len(head) > magicAt && strings.HasPrefix(head[magicAt:], "\x00ustar")
}

// isParquet looks past "PAR1", which is the name of a gene too, for a byte of Thrift.
func isParquet(head string) bool {
	return len(head) > 4 && head[:4] == "PAR1" && (head[4] == 0x15 || strings.Contains(head, "\x00"))
}
