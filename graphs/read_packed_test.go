package graphs_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"

	"github.com/sanguine-graph/sanguine/graphs"
)

// These helpers write to memory, which cannot fail.

func packedWith(newWriter func(io.Writer) io.WriteCloser, text string) string {
	var packed bytes.Buffer
	w := newWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

func asGzip(text string) string {
	return packedWith(func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) }, text)
}

func asXZ(text string) string {
	return packedWith(func(w io.Writer) io.WriteCloser {
		packer, _ := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(w)
		return packer
	}, text)
}

func asZip(namesAndTexts ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(namesAndTexts); i += 2 {
		w, _ := archive.Create(namesAndTexts[i])
		_, _ = io.WriteString(w, namesAndTexts[i+1])
	}
	_ = archive.Close()
	return packed.String()
}

func asTar(namesAndTexts ...string) string {
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	for i := 0; i < len(namesAndTexts); i += 2 {
		_ = archive.WriteHeader(&tar.Header{Name: namesAndTexts[i], Size: int64(len(namesAndTexts[i+1]))})
		_, _ = io.WriteString(archive, namesAndTexts[i+1])
	}
	_ = archive.Close()
	return packed.String()
}

func asParquet(csv string) string {
	var file bytes.Buffer
	g, _ := graphs.Read(strings.NewReader(csv), "g.csv", flags{})
	_, _ = graphs.Write(&file, g, graphs.WriteOptions{Format: "parquet"})
	return file.String()
}

func packedSeeds() []readCase {
	table := asParquet("source,target,weight,at\n#a,\"b \"\"x\",2,\"[1, 2]\"\n")
	return []readCase{
		{"g", table, flags{}, `#a-b "x:2`, ""},
		{"g", asZip("e.parquet", table), flags{}, `#a-b "x:2`, ""},
		{"g", asXZ("1 2\n"), flags{}, "1-2", ""},
		{"g", asZip("readme.html", "<html>", "__MACOSX/._g", "\x00", "d/g.adjlist", "1 2 3\n"), flags{}, "1-2 1-3", ""},
		{"g", asGzip(asTar("./d/README.g", "x", "./d/out.g", "% sym\n1 2\n", "./d/meta.graph", "x")), flags{}, "1-2", ""},
		{"g", asTar("part-0.gz", asGzip("1 2"), "part-1", "2 3\n"), flags{}, "1-2 2-3", ""},
	}
}

func TestPackedFiles(t *testing.T) {
	bomb := strings.Repeat(strings.Repeat(" ", 1<<10)+"\n", 1<<14)
	table := asParquet("source,target\na,b\n")
	runReadCases(t, append(packedSeeds(), []readCase{
		{"g", asZip("a.csv", "1,2\n", "b.csv", "2,3\n"), flags{}, "", `several files ("a.csv", "b.csv")`},
		{"g", asTar("a.csv", "1,2\n", "b.csv", "2,3\n"), flags{}, "", `g: the archive holds several files`},
		{"g", asZip("README", "x"), flags{}, "", "holds no graph"},
		{"g", asZip("[Content_Types].xml", ""), flags{}, "", "spreadsheet"},
		{"g", asZip("a.zip", asZip("g", "1 2\n")), flags{}, "", "within an archive"},
		{"g", asZip("e.txt", "1 2\n3\n"), flags{}, "", "g: e.txt:2: "},
		{"g", asZip("e.gz", asGzip(bomb)), flags{}, "", "over 250 times"},
		{"g", asXZ("1 2\n")[:30], flags{}, "", "xz stream is"},
		{"g", table[:len(table)-9], flags{}, "", "Parquet stream is truncated"},
		{"g", "PAR1 PAR2\n", flags{}, "PAR1-PAR2", ""},
	}...))
}

func TestAFolderOfPartFiles(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"csv/_SUCCESS": "", "csv/.part-0.crc": "\x00", "csv/part-0.csv": "", "csv/part-1.csv": "src,dst\n1,2", "csv/part-2.csv.gz": asGzip("src,dst\n2,3\n"),
		"parquet/day=1/part-0.parquet": asParquet("source,target\na,b\n"), "parquet/day=2/part-0.parquet": asParquet("source,target\nb,c\n"),
		"swapped/part-0": "src,dst\n1,2\n", "swapped/part-1": "dst,src\n2,3\n",
		"bad/part-0": "1 2\n", "bad/part-1": "2 3\n4\n",
		"mixed/part-0": "1 2\n", "mixed/nodes.csv": "1\n",
	})
	for _, c := range []readCase{
		{name: "csv", want: "1-2 2-3"},
		{name: "parquet", want: "a-b b-c", note: `the column "day" is only in the names of the folders`},
		{name: "swapped", note: `part-1:1: this part has the columns "dst", "src"`},
		{name: "bad", note: "part-1:2: "},
		{name: "mixed", note: "more than part files"},
	} {
		g, err := graphs.Load(filepath.Join(dir, c.name), c.options)
		c.check(t, g, err)
	}
}
