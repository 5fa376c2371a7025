package figures

import (
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
)

// Machine is the hardware that figures come from. The processor and memory are known on Linux only.
type Machine struct {
	Processor   string `json:"processor,omitempty"`
	Cores       int    `json:"cores"`
	MemoryBytes int64  `json:"memory_bytes,omitempty"`
	System      string `json:"system"`
	Go          string `json:"go"`
}

// ThisMachine describes the one that the process runs on.
func ThisMachine() Machine {
	kibibytes, _ := strconv.ParseInt(strings.TrimSuffix(ProcField("/proc/meminfo", "MemTotal"), " kB"), 10, 64) // 0 if unknown
	return Machine{
		Processor: ProcField("/proc/cpuinfo", "model name"), Cores: runtime.GOMAXPROCS(0), MemoryBytes: kibibytes << 10,
		System: runtime.GOOS + "/" + runtime.GOARCH, Go: runtime.Version(),
	}
}

func (m Machine) String() string {
	text := fmt.Sprintf("%d cores", m.Cores)
	if m.Processor != "" {
		text += " of " + m.Processor
	}
	if m.MemoryBytes > 0 {
		text += fmt.Sprintf(", %.0f GiB", float64(m.MemoryBytes)/(1<<30))
	}
	return text + ", " + m.System + ", " + m.Go
}

// ProcField returns the first value of a name in a file of "name: value" lines, or nothing.
func ProcField(path, name string) string {
	data, _ := os.ReadFile(path) // a missing file has no fields
	for line := range strings.Lines(string(data)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
