"""Trim, modes and the linear model."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._program import Object, ask
from ._study import Study, on_disk


@dataclass(frozen=True, eq=False)
class StateSpace:
    """dx/dt = A x + B u and y = C x + D u, in departures from trim. Each name ends in its unit."""

    A: NDArray[np.float64]
    B: NDArray[np.float64]
    C: NDArray[np.float64]
    D: NDArray[np.float64]
    states: list[str]
    inputs: list[str]
    outputs: list[str]


@dataclass(frozen=True, eq=False)
class Stability:
    """One craft at one speed.

    `roots` are in 1/s, least stable first. A craft that does not trim has none, and no
    `state_space`. `details` is its whole object from `foilborne stability --json`: the swept
    values, `reason`, `trim`, `modes`, `margins`, `derivatives`, `cg_limits` and more.
    """

    speed_m_s: float
    verdict: Literal["stable", "neutral", "unstable", "untrimmable"]
    roots: NDArray[np.complex128] = field(repr=False)
    state_space: StateSpace | None = field(repr=False)
    details: dict[str, Any] = field(repr=False)


def stability(
    study: Study,
    *,
    autopilot: bool = True,
    surge: Literal["free", "held"] | None = None,
    motion: Literal["longitudinal", "lateral"] | None = None,
    cg_limits: bool = True,
) -> list[Stability]:
    """Trims each craft of a study at each speed, and linearises it there.

    Without the `autopilot`, the control surfaces stay at trim and are the model's inputs. `surge`
    and `motion` override the study's free motions. The search for `cg_limits` takes most of the time.
    """
    if isinstance(autopilot, str):
        # The command's "off" is true in Python.
        raise TypeError(f"autopilot must be True or False, not {autopilot!r}")
    flags = {
        "autopilot": "on" if autopilot else "off",
        "surge": surge,
        "motion": motion,
        "no-cg-limits": not cg_limits,
    }
    with on_disk(study) as subject:
        return [_stability(details) for details in ask("stability", subject, flags)]


def _stability(details: Object) -> Stability:
    roots = [complex(*root) for root in details.get("roots") or []]
    model = details.get("state_space")
    return Stability(
        speed_m_s=details["speed_m_s"],
        verdict=details["verdict"],
        roots=np.array(roots, dtype=np.complex128),
        state_space=_state_space(model) if model else None,
        details=details,
    )


def _state_space(model: Object) -> StateSpace:
    states, inputs, outputs = model["states"], model["inputs"], model["outputs"]

    def matrix(name: str, rows: list[str], columns: list[str]) -> NDArray[np.float64]:
        # A list without rows does not say how many columns it has.
        return np.array(model[name], dtype=np.float64).reshape(len(rows), len(columns))

    return StateSpace(
        A=matrix("A", states, states),
        B=matrix("B", states, inputs),
        C=matrix("C", outputs, states),
        D=matrix("D", outputs, inputs),
        states=states,
        inputs=inputs,
        outputs=outputs,
    )
