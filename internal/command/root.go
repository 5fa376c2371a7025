package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/sanguine-graph/sanguine/internal/ui"
	"github.com/sanguine-graph/sanguine/runtime/job/program"
)

// The exit codes besides 0.
const (
	exitFailed = 1
	exitUsage  = 2
)

const logTime = "2006-01-02 15:04:05.000"

// maxVerbosity is how many levels of the log lie below warnings.
const maxVerbosity = 3

var errInterrupted = errors.New("interrupted")

// usageError marks wrong usage or unreadable input.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// tool is what all commands share.
type tool struct {
	name string // of the binary, for help and advice
	apps []program.App
	log  zerolog.Logger
	http *ui.Server // nil unless a flag asks for it

	screen    screen
	verbosity int
	logJSON   bool
	quiet     bool
	started   time.Time
	parsed    bool // the command line was well formed
}

// Execute runs a command line and returns its exit code.
func Execute(args []string, apps []program.App) int {
	t := &tool{name: strings.TrimSuffix(filepath.Base(args[0]), ".exe"), apps: apps, started: time.Now()}
	ctx, stop := untilInterrupted()
	defer stop()
	surviveClosedPipes()
	collectEarly()
	root := t.root()
	root.SetArgs(args[1:])
	failed, err := root.ExecuteContextC(ctx)
	if err == nil || onlyClosedPipe(err) {
		return 0
	}
	if !t.parsed {
		err = usagef("%w (see '%s --help')", err, failed.CommandPath())
	}
	if t.logJSON && t.parsed {
		t.log.Error().Msg(err.Error())
	} else {
		fmt.Fprintf(os.Stderr, "%s: %v\n", t.name, err)
	}
	if errors.As(err, new(usageError)) {
		return exitUsage
	}
	return exitFailed
}

// untilInterrupted ends the context at the first signal. A second one kills the process.
func untilInterrupted() (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		select {
		case <-signals:
			cancel(errInterrupted)
		case <-ctx.Done():
		}
		signal.Stop(signals)
	}()
	return ctx, func() { cancel(nil) }
}

func (t *tool) root() *cobra.Command {
	root := &cobra.Command{
		Use:   t.name,
		Short: "Run vertex programs as transactions on a graph",
		Long: "Run vertex programs as transactions on a graph: at the speed of eventual\n" +
			"consistency, with results that equal a serial run under any crash or delay.\n\n" +
			"Any flag can come from a variable: SANGUINE_IN_FLIGHT for --in-flight.",
		Version:       version(),
		Example:       t.examples("run color social.edgelist", "apps", "info social.edgelist"),
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := flagsFromEnvironment(cmd.Flags()); err != nil {
				return err
			}
			t.parsed = true
			t.log = t.newLogger()
			return nil
		},
	}
	flags := root.PersistentFlags()
	flags.CountVarP(&t.verbosity, "verbose", "v", "log what happens; repeat for more")
	flags.BoolVar(&t.logJSON, "log-json", false, "write logs, the summary and errors as JSON lines")
	flags.BoolVarP(&t.quiet, "quiet", "q", false, "show no progress and no summary")
	root.AddCommand(t.withPage(t.runCommand()), t.verifyCommand(), t.explainCommand(), t.appsCommand())
	root.AddCommand(t.infoCommand(), t.convertCommand(), t.generateCommand())
	root.AddCommand(t.workloadCommands()...)
	root.AddCommand(t.withPage(t.serveCommand()), t.withMetrics(t.workerCommand()), t.withPage(t.fleetCommand()), t.versionCommand())
	root.AddCommand(t.submitCommand(), t.statusCommand(), t.jobsCommand(), t.resultCommand())
	root.AddCommand(t.cancelCommand(), t.withPage(t.resumeCommand()), t.removeCommand())
	root.AddCommand(t.changeCommand(), t.getCommand())
	root.SetVersionTemplate(versionLine())
	t.offerCompletions(root)
	return root
}

func (t *tool) examples(lines ...string) string {
	return "  " + t.name + " " + strings.Join(lines, "\n  "+t.name+" ")
}

func (t *tool) newLogger() zerolog.Logger {
	level := max(zerolog.WarnLevel-zerolog.Level(min(t.verbosity, maxVerbosity)), zerolog.TraceLevel)
	if t.logJSON {
		return zerolog.New(zerolog.SyncWriter(os.Stderr)).Level(min(level, zerolog.InfoLevel)).With().Timestamp().Logger()
	}
	zerolog.TimeFieldFormat = time.RFC3339Nano
	console := zerolog.ConsoleWriter{Out: &t.screen, TimeFormat: logTime, NoColor: !isTerminal(os.Stderr) || os.Getenv("NO_COLOR") != ""}
	return zerolog.New(zerolog.SyncWriter(console)).Level(level).With().Timestamp().Logger()
}

// logEvents is for a command that runs until it is stopped, whose log is all that it shows.
func (t *tool) logEvents() {
	if !t.quiet {
		t.log = t.log.Level(min(t.log.GetLevel(), zerolog.InfoLevel))
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// say tells the user something on standard error.
func (t *tool) say(format string, args ...any) {
	switch {
	case t.quiet:
	case t.logJSON:
		t.log.Info().Msgf(format, args...)
	default:
		fmt.Fprintf(&t.screen, format+"\n", args...)
	}
}

// note passes on what was assumed or left out. Even --quiet shows it.
func (t *tool) note(notes ...string) {
	for _, note := range notes {
		switch {
		case note == "":
		case t.logJSON:
			t.log.Warn().Msg(note)
		default:
			fmt.Fprintln(&t.screen, "note:", note)
		}
	}
}

// interruptible lets Ctrl-C end a wait for work that takes no context, such as reading a pipe.
func interruptible[T any](ctx context.Context, work func() (T, error)) (result T, err error) {
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := work()
		done <- outcome{result, err}
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
		return result, context.Cause(ctx)
	}
}
