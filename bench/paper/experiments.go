package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sanguine-graph/sanguine/runtime/job"
)

// The workloads. The first two are apps.
const (
	color       = "color"
	weather     = "weather"
	conjunctive = "conjunctive"
)

const quickRepeats = 2

// Setup is what the runs of a comparison share.
type Setup struct {
	Workload string  `json:"workload"`
	Writes   float64 `json:"writes,omitempty"` // weather's share
	WAN      string  `json:"wan,omitempty"`
	Replicas int     `json:"replicas"`
	Clients  int     `json:"clients"`
}

func (s Setup) String() string {
	workload := s.Workload
	network := s.WAN
	if s.Writes > 0 {
		workload += fmt.Sprintf(" %.0f%%", 100*s.Writes)
	}
	if network == "" {
		network = "no WAN"
	}
	return fmt.Sprintf("%s, %s, N%d, %d clients", workload, network, s.Replicas, s.Clients)
}

// stores returns the weak store, then the strong ones that write to all and to a majority.
func (s Setup) stores() [3]job.Quorum {
	weak := job.Quorum{N: s.Replicas, R: 1, W: 1}
	return [3]job.Quorum{weak, {N: weak.N, R: 1, W: weak.N}, weak.Strengthened()}
}

// Experiment is a named part of the paper's evaluation.
type Experiment struct {
	Name    string
	Title   string
	Repeats int

	setups    []Setup
	overheads bool // each store runs with and without monitors, and not only as the benefit needs
	detection bool // it times detection, in one run of each setup
	ablates   bool // it turns mechanisms off, for a cheap program and a costly one
	quick     bool // it is in the quick form
}

// Experiments returns all, in the order that they run.
func Experiments() []Experiment {
	lab := func(wan string) []Setup {
		return []Setup{{conjunctive, 0, wan, 3, 60}, {weather, 0.5, wan, 3, 60}, {color, 0, wan, 3, 30}}
	}
	return []Experiment{
		{
			Name: "social", Title: "Social media analysis across three regions (Figures 10 and 11)", Repeats: 3, overheads: true, quick: true,
			setups: []Setup{{color, 0, "aws", 3, 15}},
		},
		{
			Name: "weather", Title: "Weather monitoring across three regions", Repeats: 3, quick: true,
			setups: []Setup{{weather, 0.25, "aws", 3, 15}, {weather, 0.5, "aws", 3, 15}},
		},
		{
			Name: "regional", Title: "Within one region (Figure 12)", Repeats: 3, overheads: true,
			setups: []Setup{{weather, 0.25, "", 5, 10}, {weather, 0.5, "", 5, 10}, {conjunctive, 0, "", 5, 10}, {color, 0, "", 3, 15}},
		},
		{
			Name: "detection", Title: "Time to detect a conjunctive violation (Table III)", Repeats: 1, detection: true, quick: true,
			setups: []Setup{{conjunctive, 0, "", 5, 10}, {conjunctive, 0, "aws", 3, 15}},
		},
		{
			Name: "scale", Title: "More clients and more replicas", Repeats: 2,
			setups: []Setup{{color, 0, "aws", 3, 90}, {color, 0, "aws", 5, 15}},
		},
		{
			Name: "mechanisms", Title: "What locks, monitors and the certifier each buy", Repeats: 3, ablates: true,
			setups: []Setup{{color, 0, "aws", 3, 15}, {color, 0, "", 3, 15}},
		},
		{Name: "lab50", Title: "The lab network at 50 ms (Table IV)", Repeats: 2, overheads: true, setups: lab("lab50")},
		{Name: "lab100", Title: "The lab network at 100 ms (Table IV)", Repeats: 2, overheads: true, setups: lab("lab100")},
	}
}

// Choose returns the named experiments, or with no names those of the quick or the full form.
// The quick form repeats twice and leaves the overheads out. Repeats, unless zero, replaces each one's own.
func Choose(names []string, quick bool, repeats int) ([]Experiment, error) {
	var known []string
	var chosen []Experiment
	for _, e := range Experiments() {
		known = append(known, e.Name)
		if quick {
			e.Repeats = min(e.Repeats, quickRepeats)
			e.overheads = false
		}
		if repeats > 0 && !e.detection {
			e.Repeats = repeats
		}
		if slices.Contains(names, e.Name) || len(names) == 0 && (e.quick || !quick) {
			chosen = append(chosen, e)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("unknown experiment %q: use %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}

// variants returns the stores and monitor settings that a setup runs with.
func (e Experiment) variants(s Setup) (variants []Variant) {
	for i, store := range s.stores() {
		if weak := i == 0; weak || e.overheads {
			variants = append(variants, Variant{Store: store, Monitors: true})
		}
		if e.detection {
			return variants
		}
		if i > 0 || e.overheads {
			variants = append(variants, Variant{Store: store})
		}
	}
	return variants
}

// Describe lists what the experiment runs.
func (e Experiment) Describe() string {
	text := fmt.Sprintf("%s: %s\n", e.Name, e.Title)
	for _, s := range e.setups {
		variants := namesOf(e.variants(s))
		if e.ablates {
			variants = namesOf(arms)
		}
		text += fmt.Sprintf("    %s: %d x (%s)\n", s, e.Repeats, strings.Join(variants, ", "))
	}
	return text
}

func namesOf[T fmt.Stringer](all []T) (names []string) {
	for _, one := range all {
		names = append(names, one.String())
	}
	return names
}
