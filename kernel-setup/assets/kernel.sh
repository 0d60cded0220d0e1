#!/bin/sh
# Starts GoNB. Usage: kernel.sh GO TOOLS_DIR SOURCE_DIR VENV CONNECTION_FILE
set -eu

# The folder of this script holds the wrappers of go and gopls, which must come first.
PATH="$(dirname "$0"):$2:$PATH:$4/bin"
DEFLOW_GO=$1
DEFLOW_TOOLS=$2
DEFLOW_SOURCE=$3
# Leaving out the symbol table shortens each cell's link; stack traces keep their lines.
GOFLAGS='-buildvcs=false -ldflags=-s'
GOWORK=off
export PATH DEFLOW_GO DEFLOW_TOOLS DEFLOW_SOURCE GOFLAGS GOWORK

# Go follows a container's CPU limit, but never goes below two threads, and
# two workers on one core would halve what a run gets done in its time budget.
cgroup=${DEFLOW_CGROUP:-/sys/fs/cgroup}
limit=$(cat "$cgroup/cpu.max" 2>/dev/null || cat "$cgroup/cpu/cpu.cfs_quota_us" "$cgroup/cpu/cpu.cfs_period_us" 2>/dev/null || true)
if [ -z "${GOMAXPROCS:-}" ] && printf '%s\n' "$limit" | tr '\n' ' ' | awk '{ exit !($1 + 0 > 0 && $1 < 2 * $2) }'; then
	export GOMAXPROCS=1
fi

exec "$2/gonb" --kernel "$5" -raw_error
