// Package slurm submits, lists and cancels job arrays through Slurm's own commands.
// Users' text goes to them as arguments, and never through a shell or into a script.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Array is a job whose tasks are numbered from 0.
type Array struct {
	Name    string // unique, since it is what finds the job again: Slurm reuses ids
	Dir     string // where the tasks start and write task-N.log
	Tasks   int
	Script  string
	Options []string // for sbatch
}

// CheckOptions refuses what is no option, and the options that would hide a job from [Active].
func CheckOptions(options []string) error {
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		if !strings.HasPrefix(name, "-") || strings.Trim(name, "-") == "" || strings.ContainsAny(name, " \t\n") {
			return fmt.Errorf("%q is not one sbatch option: write each as --name=value, such as --mem=2G", option)
		}
		for _, ours := range [][2]string{
			{"--array", "-a"}, {"--job-name", "-J"}, {"--chdir", "-D"}, {"--clusters", "-M"}, {"--wait", "-W"},
			{"--wrap", "--wrap"}, {"--test-only", "--test-only"},
		} {
			// sbatch takes any unambiguous start of a long option.
			if len(name) > 3 && strings.HasPrefix(ours[0], name) || strings.HasPrefix(name, ours[1]) {
				return fmt.Errorf("the option %q would keep deflow from following the job: leave it out", option)
			}
		}
	}
	return nil
}

// Submit queues the array and returns its job id.
func Submit(ctx context.Context, array Array) (string, error) {
	// Slurm reads the log's whole path as a pattern, in which a backslash cannot be written.
	if strings.Contains(array.Dir, `\`) {
		return "", fmt.Errorf("the folder %s has a backslash, under which Slurm cannot write a log: choose another", array.Dir)
	}
	log := strings.ReplaceAll(array.Dir, "%", "%%") + "/task-%a.log"
	arguments := slices.Concat([]string{"--output=" + log, "--open-mode=append"}, array.Options,
		[]string{"--parsable", "--job-name=" + array.Name, "--chdir=" + array.Dir, fmt.Sprintf("--array=0-%d", array.Tasks-1)})
	output, err := run(ctx, array.Script, "sbatch", arguments...)
	id, _, _ := strings.Cut(strings.TrimSpace(output), ";")
	return id, err
}

// A Task is one that is queued or has not yet ended.
type Task struct {
	Name    string // of its array
	Index   int
	Pending bool
}

// Active lists the tasks of the named arrays that may still write to their files.
func Active(ctx context.Context, names []string) ([]Task, error) {
	if len(names) == 0 {
		return nil, nil
	}
	output, err := run(ctx, "", "squeue", "--all", "--noheader", "--array", "--name="+strings.Join(names, ","), "--format=%j %K %T")
	if err != nil {
		return nil, err
	}
	var tasks []Task
	for line := range strings.Lines(output) {
		var task Task
		var state string
		if _, err := fmt.Sscan(line, &task.Name, &task.Index, &state); err != nil {
			return nil, fmt.Errorf("squeue printed %q, which is no task of a job array", strings.TrimSpace(line))
		}
		task.Pending = state == "PENDING"
		tasks = append(tasks, task)
	}
	return tasks, nil
}

// Cancel ends every task of the named array.
func Cancel(ctx context.Context, name string) error {
	_, err := run(ctx, "", "scancel", "--name="+name)
	return err
}

// MaxTasks returns the most tasks that one array may have.
func MaxTasks(ctx context.Context) (int, error) {
	config, err := run(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	return maxTasks(config)
}

func maxTasks(config string) (int, error) {
	var limits []int
	for _, match := range regexp.MustCompile(`(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`).FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1]) // digits alone, and too many give the largest int
		limits = append(limits, limit)
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("this cluster allows no job arrays (MaxArraySize): submit shards of the study with --shard instead")
	}
	return slices.Min(limits), nil
}

func run(ctx context.Context, input, program string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, program, arguments...)
	// A user's default filters would hide tasks that are still running.
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_")
	})
	var complaint bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &complaint
	output, err := command.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on the PATH: run this on a cluster's login node, or use --shard with another scheduler", program)
	case err != nil && ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", program, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(output), nil
}
