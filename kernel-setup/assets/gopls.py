#!/usr/bin/env python3
"""gopls as the kernel sees it: the real one, with options that GoNB has no way to pass."""

import contextlib
import json
import os
import socket
import subprocess
import sys

# GoNB shows no diagnostics, and analysing deflow's dependencies for them takes over 1 GB.
OPTIONS = {"diagnosticsDelay": "10000h"}

# With that delay, gopls does not exit when its input ends. This script cannot stop it, since GoNB ends the script with
# SIGKILL. So a shell passes the input on, and then kills its own process group, which holds gopls and its children.
GOPLS_UNTIL_INPUT_ENDS = '{ cat; kill -s KILL 0; } | "$0" serve'

# GoNB stops trying to connect after this many seconds, so by then the kernel has died or given up.
CONNECT_LIMIT = 30


def relay(gopls: str, address: str) -> None:
    """Serve one client, adding the options to its first message, which is "initialize"."""
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen()
        listener.settimeout(CONNECT_LIMIT)
        client, _ = listener.accept()
    incoming = client.makefile("rb")
    headers = dict(line.lower().split(b":", 1) for line in iter(lambda: incoming.readline().strip(), b""))
    message = json.loads(incoming.read(int(headers[b"content-length"])))
    message["params"]["initializationOptions"] = OPTIONS
    body = json.dumps(message).encode()

    # However the kernel ends, its socket closes, which ends this process and so the input of gopls.
    server = subprocess.Popen(
        ["/bin/sh", "-c", GOPLS_UNTIL_INPUT_ENDS, gopls],
        stdin=subprocess.PIPE,
        stdout=client.fileno(),
        env={"GOGC": "50", **os.environ},
        start_new_session=True,  # a group of its own, so that the kill reaches nothing else
    )
    assert server.stdin
    data = b"Content-Length: %d\r\n\r\n%s" % (len(body), body)
    with contextlib.suppress(ConnectionError):
        while data:
            server.stdin.write(data)
            server.stdin.flush()
            data = incoming.read1(65536)


if __name__ == "__main__":
    real = os.path.join(os.environ["DEFLOW_TOOLS"], "gopls")
    if sys.argv[1:2] != ["-listen"]:
        os.execv(real, [real, *sys.argv[1:]])
    # Without a browser nobody asks for completions, and the studies need the processor.
    if not os.environ.get("DEFLOW_HEADLESS"):
        relay(real, sys.argv[2].split(";", 1)[1])
