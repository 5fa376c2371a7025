package figures

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"github.com/sanguine-graph/sanguine/internal/atomicfile"
)

// Save writes NAME.json, NAME.md, and NAME-CHART.svg for each chart that has bars.
func Save[Report any](dir, name string, report Report, markdown string, charts []Chart) error {
	data, err := json.MarshalIndent(report, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	stem := filepath.Join(dir, name)
	err = errors.Join(atomicfile.WriteFile(stem+".json", append(data, '\n')), atomicfile.WriteFile(stem+".md", []byte(markdown)))
	for _, chart := range charts {
		if len(chart.Groups) > 0 {
			err = errors.Join(err, atomicfile.WriteFile(stem+"-"+chart.Name+".svg", chart.SVG()))
		}
	}
	return err
}
