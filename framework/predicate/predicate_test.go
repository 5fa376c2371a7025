package predicate_test

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sanguine-graph/sanguine/framework/predicate"
)

const rules = `<predicate>
  <name>café</name> <type>semilinear</type> <views>2</views>
  <conjClause>
    <var><name>x</name> <value>1</value> <view>a</view></var>
    <var><name>y</name> <op>ne</op> <value>true</value></var>
  </conjClause>
  <conjClause>
    <var><vertex>7</vertex> <op>lt</op> <value>0.5</value></var>
    <var><vertex>7</vertex> <op>le</op> <value>1</value></var>
    <var><vertex>8</vertex> <op>gt</op> <value>-2</value></var>
    <var><vertex>8</vertex> <op>ge</op> <value>3</value></var>
  </conjClause>
</predicate>
`

func TestAFileAsSavedEqualsTheBuilder(t *testing.T) {
	seven := predicate.Vertex("7")
	eight := predicate.Vertex("8")
	want := predicate.New("café", predicate.Key("x").Is(1).InView("a"), predicate.Key("y").IsNot(true)).
		Or(seven.Below(0.5), seven.AtMost(1), eight.Above(-2), eight.AtLeast(3)).SeenBy(2)
	wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff<?xml version=\"1.0\" encoding=\"UTF-16\"?>\n"+rules)))
	for name, data := range map[string]string{
		"plain":        rules,
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(rules, "\n", "\r\n"),
		"UTF-16":       string(wide),
		"Windows-1252": `<?xml version="1.0" encoding="windows-1252"?>` + strings.ReplaceAll(rules, "é", "\xe9"),
	} {
		path := filepath.Join(t.TempDir(), "rules.xml")
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := predicate.Load(path); err != nil || !reflect.DeepEqual(got, []predicate.Predicate{want}) {
			t.Errorf("%s: got %+v: %v", name, got, err)
		}
	}
}

func TestAMistakeNamesItsLine(t *testing.T) {
	_, err := predicate.Read(strings.NewReader(strings.Replace(rules, "0.5", "half", 1)), "rules.xml")
	if err == nil || !strings.HasPrefix(err.Error(), "rules.xml:8: ") {
		t.Errorf("got %v", err)
	}
}
