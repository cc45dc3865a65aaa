package cli

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/zogrid/zogrid/internal/atomicfile"
	"github.com/zogrid/zogrid/internal/parse"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/scenarios"
)

const nomadFile = "parameters.txt"

// nomadSetup writes a folder from which NOMAD 4 solves a problem through eval.
type nomadSetup struct {
	dir           string
	budget, block int
	seed          *uint64
	noisy         bool     // whether the seed matters to each call
	problemFlags  []string // as given
}

// define takes the flags that are declared so far for those of the problem.
func (n *nomadSetup) define(flags *flag.FlagSet) {
	recordFlags(flags, &n.problemFlags)
	pathFlag(flags, &n.dir, "nomad", "`folder` to write NOMAD's parameter file into, with a copy of this program")
	countFlag(flags, &n.budget, "budget", "queries per run (default: as in run; for -nomad)")
	countFlag(flags, &n.block, "nomad-block", "`number` of points that NOMAD may pass to one call (default 1)")
	flags.Func("seed", "seed of the first run's start and random choices (default: 1; for -nomad, -noise and -meter-noise)", func(text string) error {
		value, err := parse.Seed(text)
		n.seed = &value
		return err
	})
}

func (n *nomadSetup) customised() bool { return n.budget != 0 || n.block != 0 }

func (n *nomadSetup) write(c *console, scenario *scenarios.Scenario) error {
	dir := absolute(n.dir)
	program := filepath.Join(dir, "testbed")
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	command, err := n.command(program)
	if err != nil {
		return err
	}
	// The program that is running may be a temporary one of go run.
	running, err := os.Executable()
	if err != nil {
		return failed(err)
	}
	data, err := os.ReadFile(running)
	if err == nil {
		err = atomicfile.Write(program, data, 0o777)
	}
	if err == nil {
		err = atomicfile.Write(filepath.Join(dir, nomadFile), []byte(n.parameters(scenario, command)), 0o666)
	}
	if err == nil {
		c.note("Wrote %s. Give it to nomad.", filepath.Join(n.dir, nomadFile))
	}
	return failed(err)
}

// command is the value of BB_EXE. NOMAD splits it at spaces, takes each piece
// for a path unless it starts with $, joins them again, and hands that to the shell.
func (n *nomadSetup) command(program string) (string, error) {
	quote, outer, changeDir := func(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }, `"`, "cd "
	if runtime.GOOS == "windows" {
		quote, outer, changeDir = func(word string) string { return `"` + word + `"` }, "'", "cd /d "
	}
	line := changeDir + quote(absolute(".")) + " && " + quote(program) + " eval"
	if n.seed != nil && n.noisy {
		line += fmt.Sprintf(" -seed=%d", *n.seed)
	}
	for _, word := range n.problemFlags {
		line += " " + quote(word)
	}
	if strings.ContainsAny(line, outer+"\r\n") {
		return "", fmt.Errorf("NOMAD cannot run a command that has %s or a line break in it: %s", outer, line)
	}
	return outer + "$" + strings.ReplaceAll(line+" -output", " ", " $") + outer, nil
}

func (n *nomadSetup) parameters(scenario *scenarios.Scenario, command string) string {
	problem, runSeed := scenario.Problem, *cmp.Or(n.seed, new(uint64(1)))
	start := scenario.Start
	if start == nil {
		start = problem.RandomPoint(seed.Stream(runSeed, "start"))
	}
	var text strings.Builder
	line := func(name, value string) { fmt.Fprintf(&text, "%-17s %s\n", name, value) }
	text.WriteString("# For NOMAD 4. It reads only 1,024 bytes of a printed line, so the values go through a file.\n")
	line("BB_EXE", command)
	line("BB_REDIRECTION", "false")
	line("TMP_DIR", `"`+os.TempDir()+`"`)
	line("BB_MAX_BLOCK_SIZE", fmt.Sprint(cmp.Or(n.block, 1)))
	line("MAX_BB_EVAL", fmt.Sprint(cmp.Or(n.budget, scenario.DefaultBudget())))
	line("SEED", fmt.Sprint(runSeed%(1<<31-1)))
	line("DISPLAY_STATS", "BBE OBJ CONS_H")
	line("SOLUTION_FILE", "solution.txt")
	line("DIMENSION", fmt.Sprint(len(start)))
	line("BB_OUTPUT_TYPE", "OBJ"+strings.Repeat(" PB", problem.Constraints))
	var lower, upper strings.Builder
	for i, low := range problem.Lower {
		if low == problem.Upper[i] { // NOMAD refuses equal bounds
			line("FIXED_VARIABLE", fmt.Sprint(i))
			lower.WriteString("- ")
			upper.WriteString("- ")
			continue
		}
		fmt.Fprint(&lower, low, " ")
		fmt.Fprint(&upper, problem.Upper[i], " ")
	}
	line("X0", "( "+strings.TrimSpace(numberLine(start))+" )")
	line("LOWER_BOUND", "( "+lower.String()+")")
	line("UPPER_BOUND", "( "+upper.String()+")")
	return text.String()
}
