"""Runs variations of the ferry's benchmark study, for the checks and benchmarks beside this file."""

import os
import re
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import polars as pl

EXAMPLE = Path(__file__).resolve().parent.parent / "examples/ferry"
POLL_S = 0.005


@dataclass
class Campaign:
    folder: Path
    cpu_s: float
    wall_s: float
    peak_mb: float

    @property
    def runs(self) -> pl.DataFrame:
        return pl.read_parquet(self.folder / "runs.parquet")

    @property
    def rate(self) -> float:
        """Counted seconds per CPU second. Settling, start-up and the report all count as cost."""
        return float(self.runs["exposure_s"].sum()) / self.cpu_s


class Ferry:
    def __init__(self, program: Path, scratch: Path) -> None:
        self.program = program.resolve()
        self.scratch = scratch
        self.count = 0

    def study(
        self,
        craft: str | None = None,
        *,
        like: Path = EXAMPLE / "benchmark.toml",
        **changes: object,
    ) -> Path:
        """The benchmark or another example with these keys changed, in a folder of its own."""
        self.count += 1
        folder = self.scratch / str(self.count)
        shutil.copytree(like.parent, folder)
        text = like.read_text()
        for key, value in changes.items():
            text, found = re.subn(rf"(?m)^{key} = .*$", f"{key} = {value}", text)
            if not found:
                text = f"{key} = {value}\n{text}"
        if craft:
            (folder / "craft.toml").write_text(craft)
        (folder / "study.toml").write_text(text)
        return folder / "study.toml"

    def command(self, *arguments: object) -> list[str]:
        return [str(self.program), *map(str, arguments)]

    def run(self, study: Path, *flags: object, simd: str = "") -> Campaign:
        folder = study.parent / "out"
        return measure(folder, [self.command("run", study, "-o", folder, *flags)], simd)


def peak_memory_mb(pid: int) -> float:
    """So far. The figure in a child's resource usage would include this script's own memory."""
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) / 1024 if found else 0.0


def measure(folder: Path, commands: list[list[str]], simd: str = "") -> Campaign:
    """Starts the commands together, and adds up what they use."""
    environment = {**os.environ, "FOILBORNE_SIMD": simd}
    log = folder.with_suffix(".log")
    start = time.monotonic()
    with log.open("w") as sink:
        processes = [
            subprocess.Popen(command, stdout=sink, stderr=sink, env=environment)
            for command in commands
        ]
    cpu_s = peak_mb = 0.0
    for process in processes:
        while (ended := os.wait4(process.pid, os.WNOHANG))[0] == 0:
            peak_mb = max(peak_mb, peak_memory_mb(process.pid))
            time.sleep(POLL_S)
        _, status, usage = ended
        process.returncode = os.waitstatus_to_exitcode(status)
        cpu_s += usage.ru_utime + usage.ru_stime
    if any(process.returncode for process in processes):
        raise RuntimeError(f"{commands} failed:\n{log.read_text()}")
    return Campaign(folder, cpu_s, time.monotonic() - start, peak_mb)
