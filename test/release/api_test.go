package release_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestExportedAPIIsAsRecorded(t *testing.T) {
	t.Parallel()
	exports := map[string]string{}
	var public []string
	for _, line := range lines(output(t, "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "./graphs", "./framework/...", "./apps/...")) {
		path, export, _ := strings.Cut(line, " ")
		exports[path] = export
		if isOffered(path) {
			public = append(public, path)
		}
	}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	var api []string
	for _, path := range public {
		pkg, err := imports.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				for _, feature := range features(object) {
					api = append(api, strings.TrimPrefix(path, module+"/")+": "+withoutMadeUpNames(feature))
				}
			}
		}
	}
	compareRecord(t, "testdata/api.txt", api)
}

// isOffered leaves out the engine, whose packages can be imported but may change.
func isOffered(path string) bool {
	inOfferedFolder := slices.ContainsFunc([]string{"graphs", "framework", "apps"}, func(root string) bool { return under(path, module+"/"+root) })
	return inOfferedFolder && !strings.Contains(path, "/internal")
}

// The compiler names the results of a function that returns from a loop over an iterator.
var (
	madeUpName     = regexp.MustCompile(`#rv\d+ `)
	onlyMadeUpName = regexp.MustCompile(`\(#rv1 ([^#]*)\)$`)
)

func withoutMadeUpNames(feature string) string {
	return madeUpName.ReplaceAllString(onlyMadeUpName.ReplaceAllString(feature, "$1"), "")
}

// A caller cannot rest on the name of a parameter.
var parameterName = regexp.MustCompile(`(\(|, )[a-z_]\w* `)

// promiseOf is what a line of a record promises.
func promiseOf(line string) string {
	if !strings.Contains(line, ": func ") && !strings.Contains(line, ": method ") {
		return line
	}
	return parameterName.ReplaceAllString(withoutMadeUpNames(line), "$1")
}

// features lists what a program can rest on in one exported name, a line each.
func features(object types.Object) []string {
	qualify := func(pkg *types.Package) string {
		if pkg == object.Pkg() {
			return ""
		}
		return pkg.Name()
	}
	show := func(t types.Type) string { return types.TypeString(t, qualify) }
	if constant, ok := object.(*types.Const); ok {
		return []string{types.ObjectString(object, qualify) + " = " + constant.Val().String()}
	}
	if _, ok := object.(*types.TypeName); !ok {
		return []string{types.ObjectString(object, qualify)}
	}
	var list []string
	receiver := types.Type(types.NewPointer(object.Type()))
	switch underlying := object.Type().Underlying().(type) {
	case *types.Struct:
		list = append(list, "type "+show(object.Type())+" struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				list = append(list, fmt.Sprintf("field %s.%s %s", object.Name(), field.Name(), show(field.Type())))
			}
		}
	case *types.Interface:
		// One more method would break the programs that implement it, so their number is part of the record.
		list = append(list, fmt.Sprintf("type %s interface of %d methods", show(object.Type()), underlying.NumMethods()))
		receiver = object.Type()
	default:
		list = append(list, "type "+show(object.Type())+" "+show(underlying))
	}
	for method := range types.NewMethodSet(receiver).Methods() {
		if method.Obj().Exported() {
			list = append(list, "method "+object.Name()+"."+method.Obj().Name()+strings.TrimPrefix(show(method.Type()), "func"))
		}
	}
	return list
}
