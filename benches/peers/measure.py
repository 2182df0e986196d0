"""What a whole process costs."""

import os
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    """Processor time of all its threads."""
    output: str
    """Standard output and standard error."""


def cost(command: list[object]) -> Cost:
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read()
    if process.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{output}")
    return Cost(usage.ru_utime + usage.ru_stime, output)


def least_cost(command: list[object]) -> Cost:
    """Of three runs, since a shared machine only ever adds time."""
    return min(cost(command) for _ in range(3))


def metered(command: list[object]) -> list[object]:
    """The same command, printing its peak memory and its share of a core last. Needs GNU time."""
    return ["time", "--format=%M %P", *command]


def read_meter(output: str) -> tuple[float, float]:
    """Resident megabytes, and percent of a core."""
    kilobytes, percent = [line for line in output.splitlines() if line.endswith("%")][-1].split()
    return int(kilobytes) * 1024 / 1e6, float(percent.rstrip("%"))


def verdict(figure: str, met: bool) -> bool:
    print(f"{figure}: {'met' if met else 'MISSED'}")
    return met


def report_lead(leads: list[float], mean: float, least: float) -> bool:
    got = statistics.geometric_mean(leads)
    figure = f"{got:.1f} times as fast, least {min(leads):.1f} (goal {mean}, least {least})"
    return verdict(figure, got >= mean and min(leads) >= least)
