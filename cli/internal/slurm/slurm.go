// Package slurm submits an experiment as a job array and a dependent report job.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/atomicfile"
	"github.com/zogrid/zogrid/internal/lazy"
)

// Job is a comparison to run in shards. Its folders are absolute.
type Job struct {
	CompareArgs     []string
	OutDir, WorkDir string
	Shards          int
	AtOnce          int // the most tasks that run at a time; 0 sets no limit

	options []string
	inputs  Inputs
}

var (
	optionForm   = lazy.Regexp(`^(--[a-z][a-z0-9-]*)(?:=([^"\\\x00-\x1f]+))?$`)
	plainWord    = lazy.Regexp(`^[A-Za-z0-9_@%+=:,./-]+$`)
	submittedJob = lazy.Regexp(`(?m)^\d+`)
	arrayForm    = lazy.Regexp(`^(?:0-(\d{1,9}))?(?:%([1-9]\d{0,8}))?$`)
	maxArraySize = lazy.Regexp(`MaxArraySize\s*=\s*(\d+)`)
)

// AddOption passes an option to sbatch, for both jobs.
func (j *Job) AddOption(option string) error {
	parts := optionForm().FindStringSubmatch(option)
	switch {
	case parts == nil:
		return errors.New("it must be --name or --name=value, on one line and without \" or \\")
	case parts[1] == "--array":
		return j.setArray(parts[2])
	case parts[1] == "--wrap" || parts[1] == "--chdir":
		return fmt.Errorf("submit sets %s itself", parts[1])
	case parts[2] != "" && !plainWord().MatchString(parts[2]):
		option = parts[1] + `="` + parts[2] + `"`
	}
	j.options = append(j.options, option)
	return nil
}

// setArray takes the arrays that shards can stand for: 0-49, 0-49%5 or %5.
func (j *Job) setArray(value string) error {
	parts := arrayForm().FindStringSubmatch(value)
	if parts == nil || value == "" {
		return errors.New("tasks count from 0 without gaps: give -shards 50 for 50 of them, or -shards 50%5 to run 5 at a time")
	}
	if last, err := strconv.Atoi(parts[1]); err == nil {
		j.Shards = last + 1
	}
	if atOnce, err := strconv.Atoi(parts[2]); err == nil {
		j.AtOnce = atOnce
	}
	return nil
}

func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord().MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

func (j *Job) folder() string { return filepath.Join(j.OutDir, "slurm") }

func (j *Job) script(command string, directives ...string) string {
	var text strings.Builder
	text.WriteString("#!/bin/sh\n")
	for _, directive := range append(directives, j.options...) {
		text.WriteString("#SBATCH " + directive + "\n")
	}
	return text.String() + "cd " + quote(j.WorkDir) + " || exit 1\nexec " + command + "\n"
}

// arrayScript may be requeued at any time: compare skips the runs that are stored.
func (j *Job) arrayScript(program string) string {
	command := fmt.Sprintf(`%s compare -out %s -shard "$SLURM_ARRAY_TASK_ID/%d" %s`, quote(program), quote(j.OutDir), j.Shards, quote(j.CompareArgs...))
	array := fmt.Sprintf("--array=0-%d", j.Shards-1)
	if j.AtOnce > 0 {
		array += fmt.Sprintf("%%%d", j.AtOnce)
	}
	return j.script(command, "--job-name=zogrid", array, "--requeue", "--output=task-%A-%a.log", "--open-mode=append")
}

func (j *Job) reportScript(program string) string {
	return j.script(quote(program, "report", j.OutDir), "--job-name=zogrid-report", "--output=report-%j.log")
}

// Preview is the array's script, with the report job's as a comment.
func (j *Job) Preview() string {
	program := filepath.Join(j.folder(), "BUILD", "testbed")
	return j.arrayScript(program) +
		"\n# submit copies this program and the inputs to the paths above, and then adds this job\n# with --dependency=afterany:ARRAY_JOB_ID:\n#   " +
		strings.ReplaceAll(strings.TrimSpace(j.reportScript(program)), "\n", "\n#   ") + "\n"
}

// Available reports whether jobs can be submitted from here.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH: submit on a login node, or use -dry-run to see the script")
	}
	return nil
}

// Submit queues both jobs. The report runs however the tasks end, and names what is missing.
func (j *Job) Submit(ctx context.Context, program string) (arrayID, reportID string, err error) {
	if program, err = j.keep(program); err != nil {
		return "", "", err
	}
	if err := j.inputs.store(); err != nil {
		return "", "", err
	}
	if arrayID, err = j.sbatch(ctx, "array.sh", j.arrayScript(program)); err != nil {
		return "", "", j.explain(ctx, err)
	}
	if reportID, err = j.sbatch(ctx, "report.sh", j.reportScript(program), "--dependency=afterany:"+arrayID); err != nil {
		return "", "", fmt.Errorf("job array %s is queued, but not its report: %w", arrayID, err)
	}
	return arrayID, reportID, nil
}

// explain adds the cause that sbatch leaves out when it refuses a long array.
func (j *Job) explain(ctx context.Context, err error) error {
	if !strings.Contains(err.Error(), "job array specification") {
		return err
	}
	limit := `see "scontrol show config"`
	config, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output() // the hint stands without it
	if found := maxArraySize().FindSubmatch(config); found != nil {
		limit = "here " + string(found[1])
	}
	return fmt.Errorf("%w\nSlurm allows an array no more tasks than its MaxArraySize (%s), and this one has %d: give fewer -shards, and each task makes more runs",
		err, limit, j.Shards)
}

func (j *Job) sbatch(ctx context.Context, name, script string, args ...string) (id string, err error) {
	if err := atomicfile.Write(filepath.Join(j.folder(), name), []byte(script), 0o777); err != nil {
		return "", err
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "sbatch", append(args, "--parsable", name)...)
	cmd.Dir, cmd.Stderr = j.folder(), &stderr // the logs go where the job was submitted
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	if id = string(submittedJob().Find(out)); id == "" {
		return "", fmt.Errorf("sbatch printed no job number: %q", out)
	}
	return id, nil
}
