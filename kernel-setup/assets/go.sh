#!/bin/sh
# The go command as the kernel sees it. It changes three of GoNB's calls, and passes on the rest.
set -eu

# The bodies of the cells that have compiled, in the kernel's temporary folder.
earlier=.earlier-cells

# Reads the compiler's errors, and prints a hint for each of the commonest.
hints() {
	sed -n -E \
		-e 's/.*: undefined: ([[:alnum:]_]+)$/undefined \1/p' \
		-e 's/.*: declared and not used: ([[:alnum:]_]+)$/unused \1/p' \
		-e 's/.*(no required module provides|missing go.sum entry for module providing) package ([^ ;:]+).*/module \2/p' |
		sort -u | while read -r kind name; do
		case $kind in
		undefined)
			if [ "$name" = deflow ]; then
				echo "Hint: above %%, add: import \"$(deflow_module)/deflow\""
			elif grep -Eqs "^[[:space:]]*(([[:alnum:]_]+, *)*$name(, *[[:alnum:]_]+)* *:=|var ${name}[ ,])" "$earlier"; then
				echo "Hint: an earlier cell declared $name below %%, so it ended with that cell."
				echo "Make it in a func above %%, and call that in each cell. A study's stored runs are not computed again."
			else
				echo "Hint: check the spelling. If another cell declares $name, run that cell first."
			fi
			;;
		unused) echo "Hint: $name ends with this cell, so use it here. Later cells see only what stands above %%." ;;
		module) echo "Hint: nothing is downloaded unasked. If the path is right, run a cell with: !*go get $name" ;;
		esac
	done
}

deflow_module() { awk '$1 == "module" { print $2 }' "$DEFLOW_SOURCE/go.mod"; }

case "$*" in
get | "get -t")
	# Before every cell. It is slow, needs the network, and has nothing to add.
	;;
"mod init gonb_"*)
	# At the start, to make the cells' module, which here gets deflow and deflow's requirements.
	# With a go.work or an absolute path, GoNB would open all of deflow's files in gopls, at a cost of over 1 GB.
	cat "$DEFLOW_SOURCE/go.mod" >go.mod
	cat "$DEFLOW_SOURCE/go.sum" >go.sum
	deflow=$(deflow_module)
	to_root=$(printf '%s' "$(pwd -P)$PWD" | sed 's|/[^/]*|../|g')
	exec "$DEFLOW_GO" mod edit -module="$3" -require="$deflow@v0.0.0" -replace="$deflow=$to_root${DEFLOW_SOURCE#/}"
	;;
"build -o "*/gonb_*)
	# For every cell. GoNB shows the output only after a failure.
	if ! errors=$("$DEFLOW_GO" "$@" 2>&1); then
		printf '%s\n' "$errors"
		printf '%s\n' "$errors" | hints
		exit 1
	fi
	sed -n '/^func main()/,$p' main.go >>"$earlier" || true
	;;
*)
	exec "$DEFLOW_GO" "$@"
	;;
esac
