#!/bin/sh
# The go command as the kernel sees it. It changes two of GoNB's calls, and passes on the rest.
set -eu

case "$*" in
get | "get -t")
	# Before every cell. It is slow, needs the network, and has nothing to add.
	;;
"mod init gonb_"*)
	# At the start, to make the cells' module, which here gets deflow and deflow's requirements.
	# With a go.work or an absolute path, GoNB would open all of deflow's files in gopls, at a cost of over 1 GB.
	cat "$DEFLOW_SOURCE/go.mod" >go.mod
	cat "$DEFLOW_SOURCE/go.sum" >go.sum
	deflow=$(awk '$1 == "module" { print $2 }' go.mod)
	to_root=$(printf '%s' "$(pwd -P)$PWD" | sed 's|/[^/]*|../|g')
	exec "$DEFLOW_GO" mod edit -module="$3" -require="$deflow@v0.0.0" -replace="$deflow=$to_root${DEFLOW_SOURCE#/}"
	;;
*)
	exec "$DEFLOW_GO" "$@"
	;;
esac
