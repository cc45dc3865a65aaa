// Package cli is the testbed's command line. A program that registers its own
// methods or scenarios and then calls [Main] gets every subcommand for them.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/cli/internal/suite"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/powerflow"
)

// The exit codes.
const (
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// command is a subcommand.
type command struct {
	name, operands, summary, example string
	// define declares the flags, and returns what to do once they are parsed.
	define func(flags *flag.FlagSet) action
}

type action func(ctx context.Context, c *console, operands []string) error

func commands() []command {
	return []command{
		runCommand, compareCommand, reportCommand, tuneCommand, submitCommand,
		benchCommand, reproduceCommand, pfCommand, evalCommand, serveCommand, listCommand, versionCommand,
	}
}

// Main runs the command line in os.Args, and exits: with 0 on success, 1 when
// the work fails, 2 on bad usage or input, and 130 when interrupted.
func Main() {
	ctx, stop := signal.NotifyContext(withOwner(context.Background()), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	os.Exit(execute(ctx, &console{stdout: os.Stdout, stderr: os.Stderr, args: os.Args[1:]}))
}

func execute(ctx context.Context, c *console) int {
	err := errors.Join(dispatch(ctx, c), failed(c.writeErr))
	if err == nil {
		return 0
	}
	if ctx.Err() != nil {
		c.note("interrupted")
		return exitInterrupted
	}
	c.note("testbed: %v", err)
	_, workFailed := errors.AsType[*experiment.WorkError](err)
	if _, diverged := errors.AsType[*powerflow.ConvergenceError](err); workFailed || diverged {
		return exitFailed
	}
	return exitBadInput
}

// failed marks an error as a failure of the work, not of its input.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return &experiment.WorkError{Err: err}
}

func dispatch(ctx context.Context, c *console) error {
	name, args := "run", c.args
	switch {
	case len(args) == 0 || args[0] == "help" && (len(args) == 1 || strings.HasPrefix(args[1], "-")):
		c.print(shortHelp())
		return nil
	case args[0] == "help" && topicHelp(args[1]) != "":
		c.print(topicHelp(args[1]))
		return nil
	case args[0] == "help":
		name, args = args[1], []string{"-h"}
	case args[0] == "-version" || args[0] == "--version":
		name, args = "version", args[1:]
	case !strings.HasPrefix(args[0], "-"):
		name, args = args[0], args[1:]
	}
	var names []string
	for _, cmd := range commands() {
		if cmd.name == name {
			return cmd.run(ctx, c, args)
		}
		names = append(names, cmd.name)
	}
	if c.args[0] == "help" {
		return fmt.Errorf("no help on %q: the commands are %s, and the topics %s", name, strings.Join(names, ", "), strings.Join(topicNames(), ", "))
	}
	return fmt.Errorf("unknown command %q: use one of %s", name, strings.Join(names, ", "))
}

func (cmd command) run(ctx context.Context, c *console, args []string) error {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := cmd.define(flags)
	var operands []string
	// Flags may follow an operand, which package flag alone does not allow.
	for ; ; args = flags.Args()[1:] {
		err := flags.Parse(args)
		switch {
		case errors.Is(err, flag.ErrHelp) && strings.HasPrefix(c.args[0], "-") && cmd.name == "run":
			c.print(shortHelp())
			return nil
		case errors.Is(err, flag.ErrHelp):
			c.print(cmd.help(flags))
			return nil
		case err != nil:
			return fmt.Errorf("%w (see testbed %s -h)", explainUnknownFlag(err), cmd.name)
		}
		if flags.NArg() == 0 {
			break
		}
		operands = append(operands, flags.Arg(0))
	}
	if most := len(strings.Fields(cmd.operands)); len(operands) > most && !strings.Contains(cmd.operands, "...") {
		return fmt.Errorf("unexpected argument %q (see testbed %s -h)", operands[most], cmd.name)
	}
	return act(ctx, c, operands)
}

// console is where a command writes: results to stdout, and all else to stderr.
type console struct {
	stdout, stderr io.Writer
	args           []string
	writeErr       error
}

func (c *console) print(text string) {
	if _, err := io.WriteString(c.stdout, text); err != nil && c.writeErr == nil {
		c.writeErr = fmt.Errorf("cannot write the output: %w", err)
	}
}

func (c *console) printTables(tables ...report.Table) {
	var texts []string
	for _, table := range tables {
		texts = append(texts, table.Text())
	}
	c.print(strings.Join(texts, "\n"))
}

// jsonOutput lists what the commands print as JSON.
type jsonOutput interface {
	report.Digest | suite.Board | suiteListing | pfOutput | pfCircuitOutput | tuneOutput | listing | versionOutput
}

func printJSON[T jsonOutput](c *console, value T) error {
	data, err := json.Marshal(value)
	if err == nil {
		c.print(string(data) + "\n")
	}
	return failed(err)
}

// note is fmt.Printf to stderr, with a new line.
func (c *console) note(format string, args ...any) {
	_, _ = fmt.Fprintf(c.stderr, format+"\n", args...) // there is nowhere left to complain
}

func (c *console) warn(warnings ...string) {
	for _, warning := range warnings {
		c.note("warning: %s", warning)
	}
}
