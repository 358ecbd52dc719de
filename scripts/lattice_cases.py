"""The shapes that check_lattice.py compares with AVL, as craft files. Chords are about a metre."""

import math
import tomllib
from dataclasses import dataclass
from pathlib import Path

from avl import Table

FERRY = Path(__file__).resolve().parent.parent / "examples/ferry/craft.toml"
KNOT = 1852 / 3600
# AVL's surface is the limit of high speed, so a lone foil is towed at a chord Froude number of 30.
TOWING_SPEED = 100.0
DEEP = 50.0


@dataclass
class Case:
    name: str
    craft: Table
    # Each is a force and a variable, such as "K_p" or "K_aileron".
    judged: list[str]
    speed: float = TOWING_SPEED


def foil(name: str, root: list[float], tip: list[float], **keys: object) -> Table:
    mirror = bool(root[1] or tip[1])
    place = {"root": root, "tip": tip, "mirror": mirror}
    return {"name": name, **place, "chord": 1.0, "section": "inviscid", **keys}


def wing(span: float, depth: float, sweep: float = 0, dihedral: float = 0, **keys: object) -> Table:
    half = span / 2
    aft, up = (half * math.tan(math.radians(angle)) for angle in (sweep, dihedral))
    return foil("wing", [0, 0, depth], [-aft, half, depth - up], **{"incidence": 3, **keys})


def strut(y: float, depth: float, **keys: object) -> Table:
    return foil("strut", [0, y, -1], [0, y, depth], **keys)


def rig(foils: list[Table], depth: float = 0, aileron: tuple[float, float] = (0, 1)) -> Table:
    """Held with its CG four chords ahead of the foils and at this depth."""
    surfaces: list[Table] = []
    for name in (part["name"] for part in foils):
        if name == "wing":
            surfaces += [
                {"name": "flap", "foil": name},
                {"name": "aileron", "foil": name, "side": "opposed", "span": list(aileron)},
            ]
        if name == "strut":
            surfaces += [{"name": "rudder", "foil": name}]
    return {
        "mass": 1e5,
        "cg": [4, 0, depth],
        "inertia": {"xx": 1e6, "yy": 1e6, "zz": 1e6},
        "flying_height": 0,
        "trim": "none",
        "section": {"inviscid": {"cd0": 0, "spray_drag": 0, "junction_drag": 0}},
        "foil": foils,
        "surface": surfaces,
        # At the towing speed every foil would cavitate.
        "effects": {"cavitation": False},
    }


LEVEL = ["Z_w", "M_q", "K_p", "Z_flap", "K_aileron"]
SIDEWAYS = ["Y_v", "K_v", "N_r"]
STEERED = [*SIDEWAYS, "Y_rudder"]


def cases() -> list[Case]:
    ferry = tomllib.loads(FERRY.read_text())
    towed = {key: value for key, value in ferry.items() if key != "thruster"}
    towed |= {"trim": "none", "effects": {"cavitation": False}}
    of_ferry = ["Z_w", "M_q", "K_p", "M_forward_flap", "K_port_flap", *STEERED, "N_v", "N_p", "K_r"]
    return [
        *(
            Case(f"Wing, aspect ratio {ratio}", rig([wing(ratio, DEEP)], DEEP), LEVEL)
            for ratio in (3, 6, 12)
        ),
        Case(
            "Tapered to 0.4, outer ailerons",
            rig([wing(8, DEEP, chord=[1.4, 0.56])], DEEP, aileron=(0.6, 1)),
            LEVEL,
        ),
        Case("Swept 25°", rig([wing(6, DEEP, sweep=25)], DEEP), [*LEVEL, "K_v"]),
        Case("Dihedral 10°", rig([wing(6, DEEP, dihedral=10)], DEEP), [*LEVEL, "K_v"]),
        Case("Wing half a chord deep", rig([wing(6, 0.5)]), LEVEL),
        Case("Strut 2 chords deep", rig([strut(0, 2)]), [*STEERED, "K_p"]),
        *(
            Case(f"T, {depth} deep", rig([wing(6, depth), strut(0, depth)]), LEVEL + STEERED)
            for depth in (1, 2, 4)
        ),
        Case("U, struts at the tips", rig([wing(6, 2), strut(3, 2)]), LEVEL + STEERED),
        Case("U, struts at half span", rig([wing(8, 2), strut(2, 2)]), LEVEL + STEERED),
        Case("Piercing V, 45°", rig([wing(8, 2.5, dihedral=45)], -2), LEVEL + SIDEWAYS),
        Case("Piercing V, 30°", rig([wing(12, 2, dihedral=30)], -2), LEVEL + SIDEWAYS),
        Case("Ferry, towed fast", towed, [*of_ferry, "Z_forward_flap"]),
        Case("Ferry, 43 kn", ferry, of_ferry, 43 * KNOT),
    ]
