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


def relay(gopls: str, address: str) -> None:
    """Serve one client, adding the options to its first message, which is "initialize"."""
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen()
        client, _ = listener.accept()
    incoming = client.makefile("rb")
    headers = dict(line.lower().split(b":", 1) for line in iter(lambda: incoming.readline().strip(), b""))
    message = json.loads(incoming.read(int(headers[b"content-length"])))
    message["params"]["initializationOptions"] = OPTIONS
    body = json.dumps(message).encode()

    # gopls ends when its input does, so it does not outlive this process.
    server = subprocess.Popen([gopls, "serve"], stdin=subprocess.PIPE, stdout=client.fileno(), env={"GOGC": "50", **os.environ})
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
