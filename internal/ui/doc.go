// Package ui is what a process shows over HTTP: the live page, Prometheus metrics, health
// and readiness, and profiles. It also writes an explanation as one HTML file.
//
// It listens on the addresses that it is given, and only reads from a cluster. Counts and
// recent conflicts come from the statuses that a job's leader broadcasts anyway. Graph
// blocks and journal records are read only while a page asks, and within a budget.
//
// The page is plain HTML, CSS and JavaScript modules in assets, with no build step. To check
// its types, run tsc -p internal/ui.
package ui
