"""Writes SWAN's standard spectral file (SWAN user manual, appendix D).

wavespectra's own writer keeps four digits of the peak, which rounds away the short waves that
shake a foil, and it cannot write a spectrum without directions.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from ._dataset import Spectra

DENSITY = "%.6g"
EXCEPTION_VALUE = -99


def write_swan(spectra: Spectra, path: Path) -> Callable[[int], str]:
    """Gives a function that names the record on a line of the file."""
    times, places, frequencies, directions = spectra.density.shape
    rows = (" ".join([DENSITY] * directions) + "\n") * frequencies
    # The last line of the header, and then of each record.
    ends: list[int] = []
    with path.open("w", encoding="ascii") as file:

        def write(text: str) -> None:
            file.write(text)
            ends.append((ends[-1] if ends else 0) + text.count("\n"))

        write("".join(f"{line}\n" for line in _header(spectra)))
        for time, place in np.ndindex(times, places):
            text = ""
            if place == 0 and spectra.times is not None:
                text = f"{spectra.times[time].item():%Y%m%d.%H%M%S}\n"
            if spectra.is_missing(time, place):
                text += "NODATA\n"
            else:
                text += f"LOCATION {place + 1}\n" if spectra.coming_from is None else "FACTOR\n1\n"
                text += rows % tuple(spectra.density[time, place].ravel().tolist())
            write(text)

    def record_at(line: int) -> str:
        record = bisect_left(ends, line) - 1
        if not 0 <= record < times * places:
            return ""
        time, place = divmod(record, places)
        when = [] if spectra.times is None else [str(spectra.times[time].item())]
        return " ".join(when + [f"location {place + 1}"] * (places > 1))

    return record_at


def _header(spectra: Spectra) -> list[object]:
    lines: list[object] = ["SWAN 1", "$ Written by foilborne from a wavespectra dataset"]
    if spectra.times is not None:
        lines += ["TIME", 1]
    if spectra.positions is None:
        lines += _block("LOCATIONS", ["0 0"] * spectra.density.shape[1])
    else:
        lines += _block("LONLAT", (f"{lon:.6f} {lat:.6f}" for lon, lat in spectra.positions))
    lines += _block("AFREQ", spectra.hertz.tolist())
    if spectra.coming_from is not None:
        lines += _block("NDIR", spectra.coming_from.tolist())
    unit = "m2/Hz" if spectra.coming_from is None else "m2/Hz/degr"
    return [*lines, "QUANT", 1, "VaDens", unit, EXCEPTION_VALUE]


def _block(keyword: str, values: Iterable[object]) -> list[object]:
    lines = list(values)
    return [keyword, len(lines), *lines]
