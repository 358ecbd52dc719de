"""The ferry with polars or tank tables in place of its straight lift curves, for the benchmarks.

They follow those curves until the stall, so that the craft flies alike and only the look-up differs.
"""

import math
import re
from pathlib import Path

from ferry import EXAMPLE

# Lift at no angle, least drag and moment.
SECTIONS = {"foil": (0.3, 0.009, -0.06), "strut": (0.0, 0.011, 0.0)}
SLOPE = 6.0
STALL_DEG = 11
# A tank measures a whole foil, which keeps about this share of its section's lift.
WHOLE_FOIL = {"foil": 0.65, "strut": 0.35}
FLAP_EFFECT = 0.6


def lift(cl0: float, degrees: float) -> float:
    attached = max(-STALL_DEG, min(STALL_DEG, degrees))
    return cl0 + SLOPE * math.radians(attached + 0.3 * (degrees - attached))


def polar(name: str) -> str:
    """Every quarter of a degree, with a few missing as where a solver did not converge."""
    cl0, cd0, cm = SECTIONS[name]
    rows = ["alpha (deg),cl,cd,cm,cpmin"]
    for quarter in (quarter for quarter in range(-56, 57) if quarter % 23 != 5):
        cl = lift(cl0, quarter / 4)
        suction = max(0.31 if cl0 else 0.24, 1.27 * abs(cl - cl0))
        rows.append(
            f"{quarter / 4},{cl:.4f},{cd0 + 0.004 * (cl - cl0) ** 2:.5f},{cm},{-suction:.4f}"
        )
    return "\n".join(rows)


def table(name: str) -> str:
    """Over depth, flap and angle, all unevenly spaced."""
    cl0, cd0, cm = SECTIONS[name]
    rows = ["depth (chords),flap (deg),alpha (deg),cl,cd,cm"]
    for depth in (0.25, 0.5, 1, 2, 4):
        kept = WHOLE_FOIL[name] * (1 + 16 * depth**2) / (2 + 16 * depth**2)
        for flap in (-20, -10, -5, 0, 5, 10, 20):
            for alpha in (-14, -10, -7, -4, -2, -1, 0, 1, 2, 3, 4, 6, 8, 11, 14):
                cl = kept * (lift(cl0, alpha) + SLOPE * FLAP_EFFECT * math.radians(flap))
                rows.append(f"{depth},{flap},{alpha},{cl:.4f},{cd0 + 0.06 * cl**2:.5f},{cm}")
    return "\n".join(rows)


def craft_with(key: str, folder: Path) -> str:
    """`key` is "polar" or "table". The data files are written into `folder`."""
    craft = re.sub(
        r"(?m)^(lift_slope|cl0|cd0|cm0) = .*\n", "", (EXAMPLE / "craft.toml").read_text()
    )
    for name in SECTIONS:
        path = folder / f"{name}-{key}.csv"
        path.write_text({"polar": polar, "table": table}[key](name) + "\n")
        craft = craft.replace(f"[section.{name}]\n", f'[section.{name}]\n{key} = "{path}"\n')
    return craft
