"""Asks the deflow kernel for completions and for help, as JupyterLab's Tab and Shift+Tab do, and prints the answers."""

import time

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(startup_timeout=120, kernel_name="deflow")
try:
    client.execute_interactive('import "github.com/deflow/deflow/deflow"')
    # GoNB gives up on a request after 8 s, which gopls may need while it first reads the packages.
    deadline = time.monotonic() + 180
    matches, text = None, None
    while not (matches and text) and time.monotonic() < deadline:
        matches = matches or client.complete("%%\ndeflow.St", reply=True)["content"].get("matches")
        text = client.inspect("%%\ndeflow.Solve", 12, reply=True)["content"].get("data", {}).get("text/markdown")
        time.sleep(1)
    print(matches, text)
finally:
    client.stop_channels()
    manager.shutdown_kernel()
