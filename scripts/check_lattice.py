"""Compares the program's stability derivatives with AVL's, and fills in docs/validation.md.

Usage: check_lattice.py PROGRAM [--rewrite]
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import avl
import tomli_w
from lattice_cases import Case, cases

PAGE = Path(__file__).resolve().parent.parent / "docs/validation.md"
DENSITY = 1025.0
ALLOWED = {"default": 0.10, "one": 0.20, "many": 0.10}
# Each is a small difference between the forward and the aft struts.
LOOSER = {"N_v": 0.20, "N_p": 0.20, "K_r": 0.20}
# From 16 to 32 panels a side.
CONVERGED = 0.005


def computed(program: str, case: Case, panels: int | None) -> avl.Derivatives:
    """With this many panels on every side, or as the craft has them."""
    foils = [foil | ({"panels": panels} if panels else {}) for foil in case.craft["foil"]]
    study: avl.Table = {"craft": "craft.toml", "sweep": {"speed": f"{case.speed} m/s"}}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "craft.toml").write_text(tomli_w.dumps(case.craft | {"foil": foils}))
        Path(folder, "study.toml").write_text(tomli_w.dumps(study))
        command = [program, "stability", "study.toml", "--json", "--no-cg-limits"]
        done = subprocess.run(command, cwd=folder, check=False, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{case.name}: {done.stderr}")
    report = json.loads(done.stdout)[0]
    found: avl.Derivatives = report["derivatives"] or sys.exit(f"{case.name}: {report['reason']}")
    return found


def entry(derivatives: avl.Derivatives, name: str) -> float:
    force, variable = name.split("_", 1)
    return (derivatives.get(variable) or derivatives[f"{variable}_deflection"])[force]


def errors(case: Case, found: avl.Derivatives, expected: avl.Derivatives) -> dict[str, float]:
    return {name: entry(found, name) / entry(expected, name) - 1 for name in case.judged}


def per_cent(error: float) -> str:
    return f"{round(100 * error):+d}"


def worst(found: dict[str, float]) -> str:
    name = max(found, key=lambda name: abs(found[name]))
    return f"{name} {per_cent(found[name])}"


def compare(program: str, case: Case, failures: list[str]) -> str:
    """The case's row of the table."""
    expected = avl.derivatives(case.craft, case.speed, DENSITY)
    counts = {"default": None, "one": 1, "many": 16}
    found = {kind: computed(program, case, panels) for kind, panels in counts.items()}
    missed = {kind: errors(case, found[kind], expected) for kind in counts}
    for kind, of_kind in missed.items():
        for name, error in of_kind.items():
            if not abs(error) <= max(ALLOWED[kind], LOOSER.get(name, 0)):
                failures.append(f"{case.name}, {kind} panels: {name} is {error:+.1%} off AVL")
    for name, change in errors(case, computed(program, case, 32), found["many"]).items():
        if not abs(change) <= CONVERGED:
            failures.append(f"{case.name}: {name} moves {change:+.1%} from 16 to 32 panels")
    listed = ", ".join(f"{name} {per_cent(error)}" for name, error in missed["default"].items())
    return f"| {case.name} | {listed} | {worst(missed['one'])} | {worst(missed['many'])} |"


def main() -> None:
    program, failures = str(Path(sys.argv[1]).resolve()), list[str]()
    rows = [compare(program, case, failures) for case in cases()]
    header = ["| Shape | Error, % | Worst with 1 panel | With 16 |", "| --- | --- | --- | --- |"]
    table = "\n".join(header + rows)
    print(table)
    before, mark, rest = PAGE.read_text().partition("<!-- lattice -->\n")
    written, end, after = rest.partition("<!-- end -->")
    if "--rewrite" in sys.argv:
        PAGE.write_text(f"{before}{mark}\n{table}\n\n{end}{after}")
    elif written.strip() != table:
        failures.append("docs/validation.md is out of date; run this again with --rewrite")
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
