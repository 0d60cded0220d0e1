#!/bin/sh
# The go command as the kernel sees it. GoNB runs a bare "go get" before every
# cell, which is slow, needs the network, and has nothing to add to the workspace.
if [ "$*" = get ] || [ "$*" = "get -t" ]; then
	exit 0
fi
exec "$DEFLOW_GO" "$@"
