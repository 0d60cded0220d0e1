#!/bin/sh
# Starts GoNB. Usage: kernel.sh GO TOOLS_DIR SOURCE_DIR CONNECTION_FILE
set -eu

# The folder of this script holds the go wrapper, which must come first.
PATH="$(dirname "$0"):$2:$PATH"
DEFLOW_GO=$1
# Leaving out the symbol table shortens each cell's link; stack traces keep their lines.
GOFLAGS='-mod=readonly -buildvcs=false -ldflags=-s'
GOWORK=auto
export PATH DEFLOW_GO GOFLAGS GOWORK

# Go follows a container's CPU limit, but never goes below two threads, and
# two workers on one core would halve what a run gets done in its time budget.
cgroup=${DEFLOW_CGROUP:-/sys/fs/cgroup}
limit=$(cat "$cgroup/cpu.max" 2>/dev/null || cat "$cgroup/cpu/cpu.cfs_quota_us" "$cgroup/cpu/cpu.cfs_period_us" 2>/dev/null || true)
if [ -z "${GOMAXPROCS:-}" ] && printf '%s\n' "$limit" | tr '\n' ' ' | awk '{ exit !($1 + 0 > 0 && $1 < 2 * $2) }'; then
	export GOMAXPROCS=1
fi

exec "$2/gonb" --kernel "$4" -go_work="$3" -raw_error
