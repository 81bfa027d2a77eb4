"""Runs a child within bounds on its time, memory and output, and leaves nothing of it behind."""

import os
import resource
import selectors
import signal
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

MIB = 1 << 20
# Of each stream, this much of the start and as much of the end are kept.
KEPT = 4 * MIB
MAX_FILE = 256 * MIB
# A child's memory is measured this often, in seconds.
TICK = 0.25
# Setting this ends every child, in every thread.
STOP = threading.Event()


class UsageError(Exception):
    """Something that the user must put right. The text says what."""


class Resource(Enum):
    TIME = "time"
    MEMORY = "memory"
    OUTPUT = "output"


@dataclass(frozen=True)
class Limits:
    seconds: float
    memory: int = 2048 * MIB
    output: int = 256 * MIB


@dataclass(frozen=True)
class Run:
    # Negative for a signal.
    status: int
    out: str
    err: str
    seconds: float
    # What it used too much of, if we ended it.
    exceeded: Resource | None = None

    @property
    def signal_name(self) -> str:
        """The signal that ended it, if any. A shell script reports signal N as status 128 + N."""
        deadly = (signal.SIGILL, signal.SIGABRT, signal.SIGBUS, signal.SIGFPE, signal.SIGSEGV,
                  signal.SIGKILL, signal.SIGTRAP, signal.SIGXFSZ)
        names = [s.name for s in deadly if self.status in (-s, 128 + s)]
        if names:
            return names[0]
        return f"signal {-self.status}" if self.status < 0 else ""

    @property
    def ending(self) -> str:
        if self.exceeded:
            return f"was stopped at its limit on {self.exceeded.value}, after {self.seconds:.1f} s"
        return (f"died of {self.signal_name}" if self.signal_name
                else f"exited with status {self.status}")


def members(session: int) -> dict[int, int]:
    """The processes of a session, and the bytes that each has in memory."""
    found = {}
    for name in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError, IndexError):
            if os.getsid(int(name)) == session:
                pages = Path("/proc", name, "statm").read_text().split()[1]
                found[int(name)] = int(pages) * resource.getpagesize()
    return found


def has_ended(pid: int) -> bool:
    """Leaves it unreaped, so that its number still names its group."""
    return os.waitid(os.P_PID, pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is not None


def watch(pid: int, kept: dict[int, bytearray], limits: Limits) -> tuple[float, Resource | None]:
    """Collects output until the child ends. Returns its time, and the limit that it met."""
    seconds, total, next_look, has_exited = 0.0, 0, TICK, False
    with selectors.PollSelector() as selector:
        for stream in kept:
            selector.register(stream, selectors.EVENT_READ)
        while True:
            start = time.monotonic()
            ready = selector.select(0 if has_exited else 0.05 if selector.get_map() else 0.001)
            if has_exited and not ready:
                return seconds, None
            for key, _ in ready:
                if not (data := os.read(key.fd, MIB)):
                    selector.unregister(key.fd)
                total += len(data)
                kept[key.fd] += data
                if len(kept[key.fd]) > 3 * KEPT:
                    del kept[key.fd][KEPT:-KEPT]
            if not has_exited and (has_exited := has_ended(pid)):
                os.killpg(pid, signal.SIGKILL)
            # Time for which we were suspended is not the child's.
            seconds += min(time.monotonic() - start, TICK)
            if STOP.is_set():
                raise KeyboardInterrupt
            if total > limits.output:
                return seconds, Resource.OUTPUT
            if seconds > limits.seconds and not has_exited:
                return seconds, Resource.TIME
            if seconds > next_look:
                next_look = seconds + TICK
                # A limit on address space would stop a JVM from starting.
                if sum(members(pid).values()) > limits.memory:
                    return seconds, Resource.MEMORY


def run(command: Sequence[str], folder: Path, limits: Limits, stdin: Path | None = None) -> Run:
    """A command that cannot start gives status 126, as in a shell."""
    if STOP.is_set():
        raise KeyboardInterrupt
    try:
        with open(stdin or os.devnull, "rb") as source:
            child = subprocess.Popen(command, cwd=folder, stdin=source, stdout=subprocess.PIPE,
                                     stderr=subprocess.PIPE, start_new_session=True)
    except OSError as error:
        return Run(126, "", f"{command[0]}: {error.strerror}\n", 0)
    with child:
        assert child.stdout and child.stderr
        kept = {child.stdout.fileno(): bytearray(), child.stderr.fileno(): bytearray()}
        try:
            for limit, value in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_FSIZE, MAX_FILE)):
                with suppress(OSError, ValueError):
                    resource.prlimit(child.pid, limit, (value, value))
            seconds, exceeded = watch(child.pid, kept, limits)
        finally:
            os.killpg(child.pid, signal.SIGKILL)
            # Some, such as those under 'timeout', have groups of their own.
            for pid in members(child.pid):
                with suppress(OSError):
                    os.kill(pid, signal.SIGKILL)
    out, err = (data.decode("latin-1") for data in kept.values())
    return Run(child.returncode, out, err, seconds, exceeded)
