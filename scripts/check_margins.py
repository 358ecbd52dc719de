"""Compares the margins that `stability` gives with python-control's.

Usage: check_margins.py PROGRAM

Each loop is cut in the closed-loop matrices of the JSON. Those come from differencing the whole
force code, and share nothing with the program's own margins but the craft.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import control  # type: ignore[import-untyped]
import numpy as np

ROOT = Path(__file__).resolve().parent.parent
FREQUENCIES = np.geomspace(1e-3, 2e3, 3000)
# In dB. The program calls a larger gain margin none.
BOUNDLESS = 60.0
ALLOWED = {
    "gain_up_db": 0.02,
    "gain_down_db": 0.02,
    "phase_margin_deg": 0.1,
    "delay_margin_s": 0.002,
}
# Each craft file, a change to it, and a speed.
CASES = [
    ("examples/ferry/craft.toml", ("", ""), "43 kn"),
    ("examples/ferry/craft.toml", ("pitch_rate = 1.2", "pitch_rate = 5"), "38 kn"),
    ("examples/ferry/craft.toml", ("roll = -5,", "roll = -15,"), "38 kn"),
    ("examples/catamaran/craft.toml", ("", ""), "22 kn"),
    ("study/src/starter/craft.toml", ("", ""), "26 kn"),
]


def report_of(program: str, craft: str, speed: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "craft.toml").write_text(craft)
        Path(folder, "study.toml").write_text(f'craft = "craft.toml"\nsweep.speed = "{speed}"')
        command = [program, "stability", "study.toml", "--json", "--no-cg-limits"]
        return dict(json.loads(subprocess.check_output(command, cwd=folder))[0])


def loop_of(system: dict[str, Any], surface: str) -> control.StateSpace:
    """With negative feedback. The servo follows rate = (command + input - deflection) / lag."""
    a = np.array(system["A"])
    b = np.array(system["B"])[:, [system["inputs"].index(f"{surface}_command_rad")]]
    servo = system["states"].index(f"{surface}_deflection")
    command = a[[servo]] / b[servo, 0]
    command[0, servo] += 1
    return control.ss(a - b @ command, b, -command, 0)


def margins_of(loop: control.StateSpace) -> dict[str, float | None]:
    response = control.frd(loop, FREQUENCIES, smooth=True)
    gains, phases, _, _, crossovers, _ = control.stability_margins(response, returnall=True)
    # Sampled data have no crossing at zero frequency, where a loop may hold a divergence down.
    steady = complex(loop(1e-9j))
    at_rest = [-1 / steady.real] if steady.real < 0 and abs(steady.imag) < 1e-3 else []
    decibels = [20 * np.log10(gain) for gain in [*gains, *at_rest]]
    delays = np.radians(np.mod(phases, 360)) / crossovers
    return {
        "gain_up_db": min((each for each in decibels if 0 < each < BOUNDLESS), default=None),
        "gain_down_db": min((-each for each in decibels if -BOUNDLESS < each < 0), default=None),
        "phase_margin_deg": min(np.abs(phases), default=None),
        "delay_margin_s": min(delays, default=None),
    }


def main() -> None:
    program = str(Path(sys.argv[1]).resolve())
    worst = dict.fromkeys(ALLOWED, 0.0)
    loops = 0
    for path, (old, new), speed in CASES:
        craft = (ROOT / path).read_text()
        report = report_of(program, craft.replace(old, new), speed)
        if old not in craft or not report["margins"]:
            sys.exit(f"{path} with {new!r} gives no margins")
        for surface, found in report["margins"].items():
            loops += 1
            for key, expected in margins_of(loop_of(report["state_space"], surface)).items():
                if found[key] is None and expected is None:
                    continue
                apart = np.inf if expected is None else abs((found[key] or np.inf) - expected)
                worst[key] = max(worst[key], apart)
                if apart > ALLOWED[key]:
                    print(f"{path} {new}, {surface}: {key} is {found[key]}, not {expected}")
    print(f"Over {loops} loops, the largest differences are:")
    for key, apart in worst.items():
        print(f"  {key} {apart:.2g}")
    sys.exit(any(worst[key] > ALLOWED[key] for key in ALLOWED))


if __name__ == "__main__":
    main()
