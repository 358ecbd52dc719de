"""Starts the program, relays its messages, and never leaves it running."""

from __future__ import annotations

import json
import os
import selectors
import signal
import subprocess
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

from ._errors import Error, InputError, warn
from ._executable import executable

Object = dict[str, Any]

BAD_INPUT = 2
# For finished chunks to reach the disk. A kill after that costs only those chunks.
GRACE_S = 30
# Python sees a signal that another thread caught only once this one wakes.
WAKE_S = 0.2


@dataclass(frozen=True)
class Subject:
    """The file or folder that a command is given."""

    path: Path
    cwd: Path | None = None
    # Puts the caller's own names in place of those of scratch files.
    reword: Callable[[str], str] = str


def ask(command: str, subject: Subject, flags: Mapping[str, object]) -> list[Object]:
    """What the command prints with `--json`."""
    with TemporaryFile() as output:
        execute(command, subject, flags, output=output)
        output.seek(0)
        objects: list[Object] = json.load(output)
        return objects


def execute(
    command: str,
    subject: Subject,
    flags: Mapping[str, object],
    *,
    output: IO[bytes] | int = subprocess.DEVNULL,
    on_progress: Callable[[Object], object] | None = None,
) -> None:
    """A flag that is None or False is left out."""
    arguments = [command, "--json", "--log=json", f"--parent={os.getpid()}"]
    for name, value in flags.items():
        # pandas turns the indices in a row, or in a column with nulls, into floats.
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if value is not None and value is not False:
            arguments.append(f"--{name}" if value is True else f"--{name}={value}")
    arguments += ["--", str(subject.path)]

    warned: set[str] = set()
    errors: list[str] = []
    last_words = ""
    with _started(arguments, subject.cwd, output) as child, closing(_batches(child)) as batches:
        for batch in batches:
            progress = None
            for entry in map(_entry, batch):
                kind, message = entry["kind"], entry["message"]
                if kind == "progress":
                    progress = entry
                elif kind == "error":
                    errors.append(message)
                elif kind not in ("warning", "note"):
                    last_words = message
                elif message not in warned:
                    warned.add(message)
                    warn(subject.reword(message))
            # Only the latest, so that a slow callback neither lags nor holds up the campaign.
            if progress and on_progress:
                on_progress(progress)
        status = child.wait()

    message = subject.reword("\n".join(errors).strip())
    if status == BAD_INPUT:
        raise InputError(message)
    if status < 0:
        cause = f"the program was ended by signal {-status} ({signal.strsignal(-status)})"
        raise Error(f"{cause}\n{message}".strip())
    if status != 0:
        raise Error(message or last_words)


@contextmanager
def _started(
    arguments: list[str], cwd: Path | None, output: IO[bytes] | int
) -> Iterator[subprocess.Popen[bytes]]:
    command = [str(executable()), *arguments]
    with subprocess.Popen(
        command, cwd=cwd, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE
    ) as child:
        try:
            yield child
        finally:
            _stop(child)


def _stop(child: subprocess.Popen[bytes]) -> None:
    """Does nothing to a child that has ended. A second Ctrl-C cuts the wait short."""
    try:
        child.terminate()
        child.communicate(timeout=GRACE_S)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()


def _batches(child: subprocess.Popen[bytes]) -> Generator[list[bytes], None, None]:
    """The lines of standard error that have come since the last batch."""
    assert child.stderr is not None
    rest = b""
    with selectors.DefaultSelector() as selector:
        selector.register(child.stderr, selectors.EVENT_READ)
        while True:
            if not selector.select(WAKE_S):
                continue
            received = os.read(child.stderr.fileno(), 1 << 20)
            if not received:
                break
            *lines, rest = (rest + received).split(b"\n")
            yield lines
    yield rest.splitlines()


def _entry(line: bytes) -> Object:
    """A refused flag, a panic and the system's loader write plain text."""
    text = line.decode(errors="replace")
    try:
        entry = json.loads(text)
    except ValueError:
        entry = None
    if isinstance(entry, dict):
        return entry
    is_about_the_shell = text.startswith("For more information, try")
    return {"kind": "error", "message": "" if is_about_the_shell else text.removeprefix("error: ")}
