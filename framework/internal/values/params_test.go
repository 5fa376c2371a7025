package values

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

type common struct {
	Verbose bool `param:"verbose"`
}

type settings struct {
	common
	Steps    int8          `param:"steps" help:"how many"`
	Size     uint          `param:"size"`
	Rate     float32       `param:"rate"`
	Name     string        `param:"name"`
	Wait     time.Duration `param:"wait"`
	Untagged int
}

func TestOf(t *testing.T) {
	described, err := Params(&settings{Steps: 3, Rate: 0.1, Wait: time.Second})
	want := "[{verbose bool false } {steps int 3 how many} {size int 0 } {rate float 0.1 } {name string  } {wait int 1000000000 }]"
	if got := fmt.Sprint(described); got != want || err != nil {
		t.Errorf("got %s and the error %v, want %s", got, err, want)
	}
}

// A worker rebuilds a program from the text of its parameters.
func TestTextRebuildsTheProgram(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := settings{
			common{rapid.Bool().Draw(t, "verbose")}, rapid.Int8().Draw(t, "steps"), rapid.Uint().Draw(t, "size"),
			rapid.Float32().Draw(t, "rate"), rapid.String().Draw(t, "name"), time.Duration(rapid.Int64().Draw(t, "wait")), 7,
		}
		described, _ := Params(want)
		texts := map[string]string{}
		for _, p := range described {
			texts[p.Name] = p.Default
		}
		if got, err := WithParams(settings{Untagged: 7}, texts); got != want || err != nil {
			t.Fatalf("got %+v and the error %v, want %+v", got, err, want)
		}
	})
}

func TestWithLeavesTheOriginalAlone(t *testing.T) {
	original := &settings{Steps: 1}
	if changed, err := WithParams(original, map[string]string{"steps": "2"}); err != nil || changed.Steps != 2 || original.Steps != 1 {
		t.Errorf("got %+v from %+v, and the error %v", changed, original, err)
	}
}

func errorOf[P any](p P, name, value string) error {
	_, err := WithParams(p, map[string]string{name: value})
	return err
}

func TestParamRefusals(t *testing.T) {
	for reason, err := range map[string]error{
		`steps is "128", and must be a whole number`: errorOf(settings{}, "steps", "128"),
		`size is "-1"`:                        errorOf(settings{}, "size", "-1"),
		`rate is "NaN", and must be a number`: errorOf(settings{}, "rate", fmt.Sprint(math.NaN())),
		"must be true or false":               errorOf(settings{}, "verbose", "maybe"),
		`"step": this app has verbose, steps`: errorOf(settings{}, "step", "1"),
		"this app has none":                   errorOf(3, "steps", "1"),
		"list must be an exported field": errorOf(struct {
			List []int `param:"list"`
		}{}, "list", "1"),
		"hidden must be an exported field": errorOf(struct {
			hidden int `param:"hidden"`
		}{}, "hidden", "1"),
		"two fields are the parameter n": errorOf(struct {
			A int `param:"n"`
			B int `param:"n"`
		}{}, "n", "1"),
	} {
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got the error %v, want one with %q", err, reason)
		}
	}
}
