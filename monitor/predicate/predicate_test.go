package predicate

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

// Figure 3 of the paper. Its caption says x1 and y1, a slip for x2 and y2.
const paperXML = `<predicate>
  <type>semilinear</type>
  <conjClause>
    <id>0</id>
    <var>
      <name>x2</name> <value>1</value>
    </var>
    <var>
      <name>y2</name> <value>1</value>
    </var>
  </conjClause>
  <conjClause>
    <id>1</id>
    <var>
      <name>z2</name> <value>1</value>
    </var>
  </conjClause>
</predicate>`

func key(name string, op Op, value string) Condition {
	return Condition{Variable: Variable{Name: name}, Op: op, Value: value}
}

func vertex(name string, op Op, value string) Condition {
	return Condition{Variable: Variable{Name: name, Vertex: true}, Op: op, Value: value}
}

func TestParseXMLAndJSON(t *testing.T) {
	got, err := ParseXML("dir/rules.xml", `<?xml version="1.0" encoding="UTF-16"?><all>`+paperXML+`<!-- more -->
		<predicate><name>hot</name><type>linear</type><views>2</views><conjClause>
		<var><vertex>é_1</vertex><op>&gt;=</op><value>1.5</value></var>
		<var><name>k</name><op>lt</op><value>-2</value></var></conjClause></predicate></all>`)
	want := []Predicate{
		{Name: "rules-1", Kind: Semilinear, Clauses: []Clause{{key("x2", Equal, "1"), key("y2", Equal, "1")}, {key("z2", Equal, "1")}}},
		{Name: "hot", Kind: Linear, Views: 2, Clauses: []Clause{{vertex("é_1", GreaterOrEqual, "1.5"), key("k", Less, "-2")}}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v", got, err)
	}
	if alone, err := ParseXML("rules.xml", paperXML); err != nil || !reflect.DeepEqual(alone, want[:1]) {
		t.Fatalf("got %+v, %v", alone, err)
	}
	data, err := json.Marshal(want)
	var back []Predicate
	if err != nil || json.Unmarshal(data, &back) != nil || !reflect.DeepEqual(back, want) {
		t.Fatalf("%s came back as %+v, %v", data, back, err)
	}
}

func TestXMLErrorsNameTheLine(t *testing.T) {
	edit := func(old, new string) string { return strings.Replace(paperXML, old, new, 1) }
	named := edit("<type>", "<name>n</name><type>")
	for want, text := range map[string]string{
		"1: no <predicate>":                       "",
		"2: <type> must be":                       edit("semilinear", "quadratic"),
		"1: predicate \"p-1\": a choice":          edit("semilinear", "linear"),
		"9: unexpected <nam>":                     edit("<name>y2</name>", "<nam>y2</nam>"),
		"9: element <name> closed by":             edit("y2</name>", "y2</value>"),
		"8: <var> needs either":                   edit("<name>y2</name>", ""),
		"5: <var> has no <value>":                 edit("<value>1</value>", ""),
		"6: <value> appears twice":                edit("</value>", "</value><value>2</value>"),
		"5: x2 < \"a\": < needs a number":         edit("<value>1", "<op>lt</op><value>a"),
		"5: x2: unknown comparison":               edit("<value>", "<op>~</op><value>"),
		"3: <conjClause> has 0":                   edit("<id>0</id>", "</conjClause><conjClause>"),
		"3: <conjClause> takes no attributes":     edit("<conjClause>", `<conjClause id="0">`),
		"3: unexpected text":                      edit("<id>0</id>", "oops"),
		"6: invalid character entity":             edit("x2", "&x;"),
		"1: DOCTYPE":                              `<!DOCTYPE p [<!ENTITY x "y">]>` + paperXML,
		"1: <a> is nested too deeply":             strings.Repeat("<a>", 100),
		"19: the predicate on line 1 is also nam": named + "\n" + named,
	} {
		if _, err := ParseXML("p.xml", text); err == nil || !strings.HasPrefix(err.Error(), "p.xml:"+want) {
			t.Errorf("got %v, want p.xml:%s", err, want)
		}
	}
}

func TestDamagedXMLIsRefusedOrValid(t *testing.T) {
	located := regexp.MustCompile(`^p\.xml:\d+: `)
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 0))
		from := r.IntN(len(paperXML))
		to := r.IntN(len(paperXML))
		predicates, err := ParseXML("p.xml", paperXML[:from]+string([]byte{byte(r.Uint32())})[:r.IntN(2)]+paperXML[to:])
		if err != nil && !located.MatchString(err.Error()) || err == nil && predicates[0].Validate() != nil {
			t.Fatalf("seed %d: %+v, %v", seed, predicates, err)
		}
	}
}

func TestConditions(t *testing.T) {
	for _, c := range []struct {
		value string
		op    Op
		with  string
		want  bool
	}{
		{"true", "", "true", true}, {"1.0", Equal, "1", true}, {"", NotEqual, "true", true}, {"2", NotEqual, "2e0", false},
		{"9", Less, "10", true}, {"10", Less, "10", false}, {"10", LessOrEqual, "10", true}, {"-1", Greater, "-2", true},
		{"3", GreaterOrEqual, "3.5", false}, {"", Less, "1", false}, {"NaN", Less, "1", false}, {"+Inf", Greater, "1", true},
		{"9007199254740993", Greater, "9007199254740992", true},
	} {
		if got := key("x", c.op, c.with).Holds(c.value); got != c.want {
			t.Errorf("%q %s %q = %v", c.value, c.op, c.with, got)
		}
	}
}

func TestTerms(t *testing.T) {
	c := Clause{
		vertex("u", Equal, "1"), key("x", Greater, "1"), key("t", Equal, "a"),
		vertex("v", Equal, "1"), key("x", Less, "5"), key("t", Equal, "b"),
	}
	if got, want := c.Terms(), []Clause{{c[0], c[3]}, {c[1], c[4]}, {c[2]}, {c[5]}}; !reflect.DeepEqual(got, want) {
		t.Fatalf("terms = %v", got)
	}
}
