package textfile

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A member is a file within an archive or a folder.
type member struct {
	name  string // with slashes
	label string // for errors
	input *input
	io.Reader
}

// members returns the next member that holds data, or io.EOF.
type members func() (member, error)

var (
	// What comes with a download, and what Spark, macOS and KONECT add.
	asideName = regexp.MustCompile(`(?i)(^|/)(\.[^./]|_(SUCCESS|committed|started|temporary|(common_)?metadata|_MACOSX)|readme|licen[cs]e|copying|citation|(meta|ent|rel)\.[^/]{5,}$)|\.(md|html?|pdf|png|jpe?g|bib|crc)$`)
	partName  = regexp.MustCompile(`(^|/)part[-._][^/]*$|\.parquet$`)

	errNoMember = errors.New("the archive holds no graph")
)

// areParts reports whether files are pieces of one table: all named part-*, or
// Parquet files whose names differ only in their numbers.
func areParts(names ...string) bool {
	stem := func(name string) string {
		if strings.HasPrefix(path.Base(name), "part") {
			return "part"
		}
		return strings.Map(func(r rune) rune {
			if r >= '0' && r <= '9' {
				return -1
			}
			return r
		}, path.Base(name))
	}
	return !slices.ContainsFunc(names, func(name string) bool {
		return !partName.MatchString(name) || stem(name) != stem(names[0])
	})
}

func listNames(names []string) string {
	const most = 5
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "more")
	}
	return strings.Join(quoted, ", ")
}

func severalMembers(names ...string) error {
	return fmt.Errorf("the archive holds several files (%s); unpack it and name the graph's", listNames(names))
}

func (in *input) zipMembers(label string, data *io.SectionReader) (members, error) {
	explainer := &unpacker{method: "zip"}
	archive, err := zip.NewReader(data, data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no path is ever opened
		return nil, errors.New("the zip archive is truncated or damaged")
	}
	var files []*zip.File
	var names []string
	for _, file := range archive.File {
		const encrypted = 1
		switch {
		case file.Name == "[Content_Types].xml" || file.Name == "mimetype":
			return nil, errSpreadsheet
		case !file.Mode().IsRegular() || asideName.MatchString(file.Name):
		case file.Flags&encrypted != 0:
			return nil, errors.New("the zip archive has a password; unpack it first")
		default:
			files = append(files, file)
			names = append(names, file.Name)
		}
	}
	if len(names) > 1 && !areParts(names...) {
		return nil, severalMembers(names...)
	}
	slices.SortFunc(files, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	return func() (member, error) {
		if len(files) == 0 {
			return member{}, io.EOF
		}
		file := files[0]
		files = files[1:]
		r, err := file.Open()
		if err != nil {
			return member{}, explainer.explain(err)
		}
		return in.member(label, file.Name, "zip", r), nil
	}, nil
}

func (in *input) member(archive, name, method string, r io.Reader) member {
	label := archive + ": " + strings.Trim(Quote(name), `"`)
	return member{name: name, label: label, input: in, Reader: &unpacker{input: in, method: method, r: r}}
}

// tarMembers streams, so it finds a second graph only once the first is read.
func (in *input) tarMembers(label string, r io.Reader) members {
	archive := tar.NewReader(r)
	explainer := &unpacker{method: "tar"}
	first := ""
	return func() (member, error) {
		for {
			header, err := archive.Next()
			if errors.Is(err, io.EOF) {
				// The checksum of a compressed archive comes after its end.
				if _, err := io.Copy(io.Discard, r); err != nil {
					return member{}, err
				}
				return member{}, io.EOF
			}
			switch {
			case err != nil && !errors.Is(err, tar.ErrInsecurePath):
				return member{}, explainer.explain(err)
			case header.Typeflag != tar.TypeReg || asideName.MatchString(header.Name):
				continue
			case first == "":
				first = header.Name
			case !areParts(first, header.Name):
				return member{}, severalMembers(first, header.Name)
			}
			return in.member(label, header.Name, "tar", archive), nil
		}
	}
}

// folderMembers returns the part files that Spark, Hadoop and Dask leave.
func (f *File) folderMembers(folder string) (members, error) {
	var names []string
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (asideName.MatchString(name) || !strings.Contains(name, "=")):
			return fs.SkipDir
		case !entry.IsDir() && !asideName.MatchString(name):
			names = append(names, name)
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case len(names) == 0:
		return nil, errors.New("is a directory that holds no part files, such as part-00000")
	case !areParts(names...):
		return nil, fmt.Errorf("is a directory that holds more than part files (%s); name the graph's file", listNames(names))
	}
	if key, _, partitioned := strings.Cut(path.Dir(names[0]), "="); partitioned {
		f.notes = append(f.notes, fmt.Sprintf("the column %s is only in the names of the folders, and was not read", Quote(key)))
	}
	current := &input{}
	f.closers = append(f.closers, func() { current.close() })
	return func() (member, error) {
		current.close()
		if len(names) == 0 {
			return member{}, io.EOF
		}
		m := member{name: names[0], label: filepath.Join(folder, names[0])}
		names = names[1:]
		file, err := os.Open(m.label)
		if err != nil {
			return member{}, &Error{File: m.label, Cause: withoutPath(err)}
		}
		current = newInput()
		current.closers = append(current.closers, func() { _ = file.Close() })
		m.input = current
		m.Reader = countingReader{file, current}
		return m, nil
	}, nil
}
