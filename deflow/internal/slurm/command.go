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
	"strings"
	"time"
)

// FirstPause is the pause before a failed command is tried again. Each further one is twice as long.
var FirstPause = time.Second

// attempts with their pauses span 15 s, more than the 10 s of Slurm's default MessageTimeout.
const attempts = 5

// ErrNoAnswer marks a failure that may pass, such as that of a busy controller.
var ErrNoAnswer = errors.New("the cluster did not answer")

var errNotInstalled = errors.New("run this on a cluster's login node, or use --shard with another scheduler")

// lostContact matches the texts in Slurm's slurm_errno.c, and the system's, for a message that may not have arrived.
var lostContact = regexp.MustCompile(`(?i)timed out|unable to contact|communication connection|` +
	`communication shutdown|zero bytes|(send|receive) failure|unexpected message|standby|connection (re|ab)|` +
	`broken pipe|transport endpoint|insane message|header lengths|authentication (error|credential)`)

// unwanted are the starts of the variables that Slurm's commands do not get. Other SBATCH_ variables are the user's
// defaults, or lose to deflow's arguments.
var unwanted = []string{
	"SQUEUE_", "SCANCEL_", // filters, which would hide tasks
	"SBATCH_CLUSTERS=", "SLURM_CLUSTERS=", // a Place names the cluster to every command alike
	"SBATCH_WAIT=",  // sbatch would not return until the job ends
	"SBATCH_ERROR=", // a task's error would miss its log
}

func run(ctx context.Context, input, program string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, program, arguments...)
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc(unwanted, func(start string) bool { return strings.HasPrefix(variable, start) })
	})
	var complaint bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &complaint
	output, err := command.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s is not on the PATH: %w", program, errNotInstalled)
	case err != nil && ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", program, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(output), nil
}

// runPatiently runs a command that is safe to repeat, until it works or fails in a way that mayPass denies.
func runPatiently(ctx context.Context, mayPass func(error) bool, program string, arguments ...string) (string, error) {
	for attempt, pause := 1, FirstPause; ; attempt, pause = attempt+1, 2*pause {
		output, err := run(ctx, "", program, arguments...)
		if err == nil || ctx.Err() != nil || !mayPass(err) {
			return output, err
		}
		if attempt == attempts {
			return "", fmt.Errorf("%w in %d attempts, so try again later; any queued tasks go on (%w)",
				ErrNoAnswer, attempts, err)
		}
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case <-time.After(pause):
		}
	}
}

func isLostContact(err error) bool { return lostContact.MatchString(err.Error()) }
