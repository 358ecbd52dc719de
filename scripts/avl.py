"""Stability derivatives of a craft file's foils from AVL, Drela's vortex lattice (optvl)."""

import math
import tempfile
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from optvl import OVLSolver  # type: ignore[import-untyped]

Table = dict[str, Any]
Point = NDArray[np.float64]
Derivatives = dict[str, dict[str, float]]

FORCES = {"Y": "CY", "Z": "CZ", "K": "Cl", "M": "Cm", "N": "Cn"}
# AVL takes a hinge between vortices for its word only when there are many of them.
CHORDWISE = {"plain": 6, "flapped": 20}
STRIPS = 10
# optvl links its libraries here, and fails if the link outlives the environment that made it.
LIBRARY_LINK = Path("/tmp/optvl.libs")


def chord_at(foil: Table, share: float) -> float:
    root, tip = np.broadcast_to(foil["chord"], 2)
    return float(root + (tip - root) * share)


def sides(craft: Table) -> list[tuple[Table, Point, Point, bool]]:
    """Each foil and mirror image, with its ends in AVL's axes: aft, starboard, above the water."""
    found = []
    for foil in craft["foil"]:
        for image in [False, True] if foil.get("mirror") else [False]:
            flip = np.array([-1.0, -1.0 if image else 1.0, -1.0])
            root, tip = (
                np.array(foil[end]) * flip + [0, 0, craft["flying_height"]]
                for end in ("root", "tip")
            )
            found.append((foil, root, tip, image))
    return found


def breaks(craft: Table, foil: Table, root: Point, tip: Point) -> list[float]:
    """Where a side's strips must have an edge: the surface, junctions and the ends of flaps."""
    along = tip - root
    waterline = -root[2] / along[2] if along[2] else 0.0
    low = waterline if root[2] > 0 else 0.0
    high = waterline if tip[2] > 0 else 1.0
    shares = {low, high}
    for _, *ends, _ in sides(craft):
        for end in ends:
            share = float(np.dot((end - root)[1:], along[1:]) / np.dot(along[1:], along[1:]))
            miss = root + share * along - end
            if math.hypot(*miss[1:]) < 1e-9 and abs(miss[0]) < chord_at(foil, 0):
                shares.add(share)
    for surface in craft.get("surface", []):
        if surface["foil"] == foil["name"]:
            shares.update(surface.get("span", []))
    return sorted({round(share, 9) for share in shares if low - 1e-9 <= share <= high + 1e-9})


def controls(craft: Table, foil: Table, middle: float, to_port: bool, sign: float) -> list[str]:
    lines = []
    for surface in craft.get("surface", []):
        start, end = surface.get("span", [0, 1])
        gain = {
            "both": 1,
            "port": int(to_port),
            "starboard": int(not to_port),
            "opposed": 1 if to_port else -1,
        }[surface.get("side", "both")]
        if surface["foil"] == foil["name"] and start < middle < end and gain:
            turns = surface.get("kind") == "incidence"
            hinge = 0 if turns else 1 - surface.get("chord_fraction", 0.25)
            lines += ["CONTROL", f"{surface['name']} {gain * sign} {hinge} 0 0 0 1"]
    return lines


def geometry(craft: Table, refinement: int) -> str:
    x, y, z = craft.get("cg", [0, 0, 0])
    lines = ["craft", "0", "0 -1 0", "1 1 1", f"{-x} {y} {craft['flying_height'] - z}"]
    for number, (foil, root, tip, image) in enumerate(sides(craft)):
        section = craft.get("section", {}).get(foil.get("section"), {})
        slope = section.get("lift_slope", math.tau)
        angle = foil.get("incidence", 0) + math.degrees(section.get("cl0", 0) / slope)
        along = tip - root
        upright = along[1] == 0
        # AVL's lift points up when sections run to starboard, and to starboard when they run down.
        backwards = along[2] > 0 if upright else along[1] < 0
        flapped = any(
            surface["foil"] == foil["name"] and surface.get("kind", "flap") == "flap"
            for surface in craft.get("surface", [])
        )
        chordwise = CHORDWISE["flapped" if flapped else "plain"]
        edges = breaks(craft, foil, root, tip)
        for piece, ends in enumerate(pairwise(edges)):
            middle = sum(ends) / 2
            lines += ["SURFACE", f"s{number}p{piece}", f"{chordwise} 0 {STRIPS * refinement} 1"]
            lines += ["COMPONENT", "1"]
            for share in reversed(ends) if backwards else ends:
                chord, (x, y, z) = chord_at(foil, share), root + share * along
                incidence = -angle if upright and image else angle
                lines += ["SECTION", f"{x - chord / 4} {y} {z} {chord} {incidence}"]
                lines += ["CLAF", f"{slope / math.tau}"]
                lines += controls(craft, foil, middle, (root + middle * along)[1] < 0, 1.0)
    return "\n".join(lines) + "\n"


def derivatives(craft: Table, speed: float, density: float, refinement: int = 1) -> Derivatives:
    """Named and signed as `foilborne stability --json` has them, under a fast free surface."""
    if LIBRARY_LINK.is_symlink() and not LIBRARY_LINK.exists():
        LIBRARY_LINK.unlink()
    with tempfile.NamedTemporaryFile("w", suffix=".avl") as file:
        Path(file.name).write_text(geometry(craft, refinement))
        solver = OVLSolver(geo_file=file.name)
    solver.execute_run()
    body, control = solver.get_body_axis_derivs(), solver.get_control_stab_derivs()
    pressure = density * speed * speed / 2
    found = {
        variable: {
            force: float(body[f"d{name}/d{variable}"])
            * pressure
            / (speed if variable in "vw" else 2 * speed)
            for force, name in FORCES.items()
        }
        for variable in "vwpqr"
    }
    for surface in solver.get_control_names():
        found[f"{surface}_deflection"] = {
            force: math.degrees(control[f"d{name}/d{surface}"]) * pressure
            for force, name in FORCES.items()
        }
    return found
