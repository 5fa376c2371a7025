package command

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/runtime/cluster/server"
)

// A namedPath is a file, with the flag or the role by which the user knows it.
type namedPath struct{ role, path string }

// checkDistinct refuses an output that would replace an input or another output.
func checkDistinct(inputs, outputs []namedPath) error {
	for i, output := range outputs {
		for _, other := range outputs[:i] {
			if output.path != "" && (output.path == "-" && other.path == "-" || sameFile(output.path, other.path)) {
				return usagef("%s and %s both name %s; give each a file of its own", other.role, output.role, output.path)
			}
		}
		for _, input := range inputs {
			if replaces(output.path, input.path) {
				return usagef("%s would replace %s, %s; write to another file", output.role, input.role, input.path)
			}
		}
		if output.path != "" && server.Owns(realPath(output.path)) {
			return usagef("%s names %s, which is a data folder's own; write to another file", output.role, output.path)
		}
	}
	return nil
}

// replaces reports whether writing an output would lose an input, or a part of one.
func replaces(output, input string) bool {
	if input == "-" {
		return isStandardInput(output)
	}
	return sameFile(output, input) || isPartOf(output, input) || isCompanion(output, input)
}

// isStandardInput reports whether the shell has redirected it from a file.
func isStandardInput(path string) bool {
	file, fileErr := os.Stat(path)
	stdin, stdinErr := os.Stdin.Stat()
	return fileErr == nil && stdinErr == nil && file.Mode().IsRegular() && os.SameFile(file, stdin)
}

// graphalyticsExtension matches those of the files that make one graph, packed or not.
var graphalyticsExtension = regexp.MustCompile(`(?i)\.(v|e|properties)(\.(gz|gzip|bz2|xz|zst|zstd))?$`)

// isCompanion reports whether a file is read with a Graphalytics graph, of which the user names only one.
func isCompanion(path, graph string) bool {
	extension := graphalyticsExtension.FindString(realPath(path))
	stem := graphalyticsExtension.ReplaceAllString(graph, "")
	return extension != "" && stem != graph && sameFile(path, stem+extension)
}

// sameFile follows links, and compares files that are yet to be made by their paths.
// Devices and pipes are never replaced, so they may be shared.
func sameFile(a, b string) bool {
	if a == "" || b == "" || a == "-" || b == "-" {
		return false
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	return realPath(a) == realPath(b)
}

// isPartOf reports whether a file exists in a folder of part files.
func isPartOf(path, folder string) bool {
	_, err := os.Stat(path)
	return err == nil && folder != "" && strings.HasPrefix(realPath(path), realPath(folder)+string(filepath.Separator))
}

// realPath is where a file is, or would be made.
func realPath(path string) string {
	const mostLinks = 40
	for range mostLinks {
		if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
			path = filepath.Join(folder, filepath.Base(path))
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// foreignExtensions promise formats that are not written. Other unknown ones get TSV.
var foreignExtensions = strings.Fields(`
	.jpg .jpeg .gif .webp .bmp .tif .tiff .pdf .eps .ps .html .htm .xml .yaml .yml .toml .geojson .kml .shp
	.xlsx .xls .xlsm .ods .docx .pkl .pickle .gpickle .npy .npz .pt .feather .arrow .orc .avro .h5 .hdf5 .mat .rds .rdata
	.db .sqlite .sqlite3 .duckdb .tar .tgz .rar .gdf .tgf .dl .g6 .s6 .gt .gephi .png .svg`)

func checkExtension(path string) error {
	name := strings.ToLower(path)
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".zst")
	if extension := filepath.Ext(name); slices.Contains(foreignExtensions, extension) {
		return usagef("cannot write %s: this output is not written as %s; use .tsv, .csv, .json, .parquet or .graphml", path, extension)
	}
	return nil
}
