// Package slurm submits, lists and cancels job arrays through Slurm's own commands.
// Users' text goes to them as arguments, and never through a shell or into a script.
package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Place is where a job is to be found.
type Place struct {
	User     string `json:"user,omitempty"`     // the number of who submitted it
	Clusters string `json:"clusters,omitempty"` // as --clusters spells them; empty for the local one
}

// Here returns the place of a job that is submitted now. Of sbatch's two variables the later in its list wins.
func Here() Place {
	return Place{strconv.Itoa(os.Getuid()), cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))}
}

func (p Place) onClusters(arguments ...string) []string {
	if p.Clusters == "" {
		return arguments
	}
	return append([]string{"--clusters=" + p.Clusters}, arguments...)
}

// An Array is a job whose tasks are numbered from 0.
type Array struct {
	Name    string // unique, since it is what finds the job again: Slurm reuses ids
	Dir     string // where the tasks start and write task-N.log
	Tasks   int
	Script  string
	Options []string // for sbatch
	Place   Place
}

// CheckOptions refuses what is no option, and the options that would hide a job from [Place.Active].
func CheckOptions(options []string) error {
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		if !strings.HasPrefix(name, "-") || strings.Trim(name, "-") == "" || strings.ContainsAny(name, " \t\n") {
			return fmt.Errorf("%q is not one sbatch option: write each as --name=value, such as --mem=2G", option)
		}
		for _, ours := range [][2]string{
			{"--array", "-a"}, {"--job-name", "-J"}, {"--chdir", "-D"}, {"--clusters", "-M"}, {"--wait", "-W"},
			{"--wrap", "--wrap"}, {"--test-only", "--test-only"}, {"--uid", "--uid"},
		} {
			// sbatch takes any unambiguous start of a long option.
			if len(name) > 3 && strings.HasPrefix(ours[0], name) || strings.HasPrefix(name, ours[1]) {
				return fmt.Errorf("the option %q would keep deflow from following the job: leave it out", option)
			}
		}
	}
	return nil
}

// Besides a plain refusal, Submit can fail in these ways.
var (
	// ErrUnconfirmed means that the controller may have the job, or get it yet.
	ErrUnconfirmed = errors.New("sbatch did not confirm the job")
	// ErrTooMany means that fewer tasks may be accepted, since each counts as a job.
	ErrTooMany = errors.New("the cluster may limit how many jobs you have queued (MaxSubmitJobs)")
)

var (
	// refusal matches sbatch's reports of the controller's answer and of its own arguments.
	refusal = regexp.MustCompile(`(?i)submission failed|invalid|unrecognized option|requires an argument|ambiguous`)
	// tooMany matches a submit limit's name, or the text for all limits alone: older controllers name none.
	tooMany = regexp.MustCompile(`(?i)(Max|Grp)SubmitJob|\A.*job submit limit.*\z`)
)

// Submit queues the array, and returns its place, which is on one cluster even if there was a choice.
func Submit(ctx context.Context, array Array) (Place, error) {
	place := array.Place
	// Slurm reads the log's whole path as a pattern, in which a backslash cannot be written.
	if strings.Contains(array.Dir, `\`) {
		return place, fmt.Errorf("the folder %s has a backslash, under which Slurm cannot write a log: choose another",
			array.Dir)
	}
	log := strings.ReplaceAll(array.Dir, "%", "%%") + "/task-%a.log"
	ours := place.onClusters("--parsable", "--job-name="+array.Name, "--chdir="+array.Dir,
		fmt.Sprintf("--array=0-%d", array.Tasks-1))
	arguments := slices.Concat([]string{"--output=" + log, "--open-mode=append"}, array.Options, ours)
	output, err := run(ctx, array.Script, "sbatch", arguments...)
	switch {
	case err == nil:
		_, cluster, _ := strings.Cut(output, ";")
		if named := strings.Fields(cluster); len(named) > 0 && place.Clusters != "" {
			place.Clusters = named[0]
		}
		return place, nil
	case errors.Is(err, errNotInstalled):
		return place, err
	case tooMany.MatchString(err.Error()):
		return place, fmt.Errorf("%w: %w", ErrTooMany, err)
	case refusal.MatchString(err.Error()) && !isLostContact(err):
		return place, err
	}
	return place, fmt.Errorf("%w (%w)", ErrUnconfirmed, err)
}

// A Task is one that is queued or has not yet ended.
type Task struct {
	Name    string // of its array
	Index   int
	Pending bool
}

// Active lists the tasks of the named arrays that may still write to their files.
func (p Place) Active(ctx context.Context, names []string) ([]Task, error) {
	if len(names) == 0 {
		return nil, nil
	}
	// With one user named, the controller sends that user's jobs and not the whole cluster's.
	arguments := p.onClusters("--all", "--noheader", "--array", "--user="+p.User,
		"--name="+strings.Join(names, ","), "--format=%j %K %T")
	installed := func(err error) bool { return !errors.Is(err, errNotInstalled) }
	output, err := runPatiently(ctx, installed, "squeue", arguments...)
	if err != nil {
		return nil, err
	}
	var tasks []Task
	for line := range strings.Lines(output) {
		// Some versions head each cluster's tasks, in spite of --noheader.
		if strings.HasPrefix(line, "CLUSTER: ") || strings.TrimSpace(line) == "" {
			continue
		}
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
func (p Place) Cancel(ctx context.Context, name string) error {
	_, err := runPatiently(ctx, isLostContact, "scancel", p.onClusters("--user="+p.User, "--name="+name)...)
	return err
}

// MaxTasks returns the most tasks that one array may have.
func (p Place) MaxTasks(ctx context.Context) (int, error) {
	var configs strings.Builder
	for cluster := range strings.SplitSeq(p.Clusters, ",") { // scontrol takes one at a time
		if cluster == "all" {
			cluster = ""
		}
		arguments := Place{Clusters: cluster}.onClusters("show", "config")
		config, err := runPatiently(ctx, isLostContact, "scontrol", arguments...)
		if err != nil && cluster != "" {
			return 0, fmt.Errorf("SBATCH_CLUSTERS or SLURM_CLUSTERS names the cluster %s: %w", cluster, err)
		}
		if err != nil {
			return 0, err
		}
		configs.WriteString(config)
	}
	return maxTasks(configs.String())
}

var arrayLimit = regexp.MustCompile(`(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)

func maxTasks(config string) (int, error) {
	var limits []int
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1]) // digits alone, and too many give the largest int
		limits = append(limits, limit)
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("this cluster allows no job arrays (MaxArraySize): " +
			"submit shards of the study with --shard instead")
	}
	return slices.Min(limits), nil
}
