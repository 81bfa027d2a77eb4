"""Runs a command and measures its processor time, which a busy machine hardly changes."""

import os
import resource
import select
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

MAX_OUTPUT = 16 << 20
# A command that sleeps never meets its limit on processor time, and is ended after this.
MAX_WALL_SECONDS = 300
POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Run:
    # Negative for a signal.
    status: int
    # Both streams as one, so that the place of a run-time error in the output shows.
    output: bytes
    seconds: float
    timed_out: bool


def processor_seconds(pid: int) -> float:
    """The time that a running child has used. RLIMIT_CPU counts only whole seconds."""
    after_name = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    user, system = after_name[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def run(command: list[str], folder: Path, stdin: Path, seconds: float) -> Run:
    deadline = time.monotonic() + MAX_WALL_SECONDS
    with stdin.open("rb") as source, subprocess.Popen(
            command, cwd=folder, stdin=source, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT) as child:
        assert child.stdout
        output, timed_out = bytearray(), False
        with suppress(ProcessLookupError):
            resource.prlimit(child.pid, resource.RLIMIT_CORE, (0, 0))
            # This ends an endless child even if we are killed first.
            resource.prlimit(child.pid, resource.RLIMIT_CPU, (int(seconds) + 2,) * 2)
        while not timed_out:
            if select.select([child.stdout], [], [], POLL_SECONDS)[0]:
                if not (data := os.read(child.stdout.fileno(), 1 << 16)):
                    break
                output += data
                timed_out = len(output) > MAX_OUTPUT
            else:
                timed_out = processor_seconds(child.pid) > seconds or time.monotonic() > deadline
        if timed_out:
            child.kill()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    used = usage.ru_utime + usage.ru_stime
    return Run(child.returncode, bytes(output), used, timed_out or used > seconds)
