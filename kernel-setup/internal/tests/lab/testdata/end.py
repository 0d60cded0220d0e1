"""Ends deflow kernels in each way, and prints which of their processes live on."""

import contextlib
import os
import shutil
import time
from collections.abc import Callable

import psutil  # type: ignore[import-untyped]
from jupyter_client.manager import KernelManager


def wait_until(done: Callable[[], object], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not done():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.2)
    return True


def alive(process: psutil.Process) -> bool:
    with contextlib.suppress(psutil.NoSuchProcess):
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    return False


def is_server(process: psutil.Process) -> bool:
    with contextlib.suppress(psutil.NoSuchProcess):
        return bool(process.cmdline()[1:] == ["serve"])
    return False


def use_gopls(manager: KernelManager) -> None:
    """Ask for help until it comes, so that gopls has opened a file and is waiting to diagnose it."""
    client = manager.blocking_client()
    client.start_channels()
    try:
        client.wait_for_ready(timeout=120)
        assert wait_until(lambda: "func len(" in str(client.inspect('%%\n_ = len("")', 8, reply=True)["content"]), 120)
    finally:
        client.stop_channels()


def check(manager: KernelManager, way: str, end: Callable[[psutil.Process], object]) -> None:
    use_gopls(manager)
    (kernel,) = psutil.Process().children()
    family = kernel.children(recursive=True)
    folder = next(filter(is_server, family)).cwd()
    end(kernel)
    wait_until(lambda: not any(map(alive, family)), 20)
    survivors = list(filter(alive, family))
    print(f"{way} leaves {[process.name() for process in survivors]}")
    for process in survivors:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
    if os.path.basename(folder).startswith("gonb_"):
        shutil.rmtree(folder, ignore_errors=True)  # a killed kernel leaves its temporary folder


manager = KernelManager(kernel_name="deflow")
manager.start_kernel()
try:
    check(manager, "a restart", lambda _: manager.restart_kernel())
    check(manager, "SIGKILL", psutil.Process.kill)
    manager.restart_kernel(now=True)
    check(manager, "a shutdown", lambda _: manager.shutdown_kernel())
finally:
    if manager.has_kernel:
        manager.shutdown_kernel(now=True)
