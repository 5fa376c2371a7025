package paper

// published holds the paper's figures for a setup, in percent and in the order of Setup.stores.
// Overheads are text, to keep the paper's own precision. What it shows only in a plot is left out.
type published struct {
	benefit  [3]float64 // of the weak store over this one; 0 if there is none
	overhead [3]string
	ops      [3][2]int // the application's operations a second, with monitors and without
}

var paper = map[Setup]published{
	{color, 0, "aws", 3, 15}:    {benefit: [3]float64{0, 57, 78}, overhead: [3]string{"1 to 2", "1 to 2", "1 to 2"}},
	{weather, 0.25, "", 5, 10}:  {benefit: [3]float64{0, 18, 0}},
	{weather, 0.5, "", 5, 10}:   {benefit: [3]float64{0, 37, 0}, overhead: [3]string{"4", "", ""}}, // its text names no store for the overhead
	{conjunctive, 0, "", 5, 10}: {benefit: [3]float64{0, 27.90, 20.16}, overhead: [3]string{"7.81", "6.50", "4.66"}},

	// Table IV. It does not give weather's share of writes.
	{conjunctive, 0, "lab50", 3, 60}:  {[3]float64{0, 40.7, 25.3}, [3]string{"-0.2", "3.3", "0.6"}, [3][2]int{{470, 470}, {337, 334}, {375, 375}}},
	{weather, 0.5, "lab50", 3, 60}:    {[3]float64{0, 45.0, 27.2}, [3]string{"0.2", "3.2", "7.1"}, [3][2]int{{454, 453}, {312, 313}, {345, 357}}},
	{color, 0, "lab50", 3, 30}:        {[3]float64{0, 47.4, 65.4}, [3]string{"0.2", "7.8", "0.5"}, [3][2]int{{258, 267}, {174, 175}, {156, 156}}},
	{conjunctive, 0, "lab100", 3, 60}: {[3]float64{0, 42.1, 23.3}, [3]string{"0.4", "0.0", "-0.2"}, [3][2]int{{270, 271}, {191, 190}, {218, 219}}},
	{weather, 0.5, "lab100", 3, 60}:   {[3]float64{0, 49.4, 28.5}, [3]string{"0.7", "0.8", "1.0"}, [3][2]int{{266, 273}, {176, 178}, {209, 207}}},
	{color, 0, "lab100", 3, 30}:       {[3]float64{0, 60.7, 80}, [3]string{"0.0", "-0.5", "0.0"}, [3][2]int{{135, 133}, {86, 84}, {74, 75}}},
}

// The paper's Table III, and the figures in its text that go with it.
var (
	latencySpans = [4]string{"under 50 ms", "50 to 1,000 ms", "1 to 10 s", "10 s or more"}
	paperLatency = Detection{Counts: [4]int{20_632, 6, 3, 6}, Mean: 8, Most: 17_000}
)
