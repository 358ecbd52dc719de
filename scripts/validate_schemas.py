"""Checks the published JSON Schemas with an independent validator.

Every example must pass, and files with known mistakes must not.
Usage: python scripts/validate_schemas.py  (needs jsonschema)
"""

import json
import sys
import tomllib
from pathlib import Path
from typing import Any

from jsonschema import Draft7Validator  # type: ignore[import-untyped, unused-ignore]

ROOT = Path(__file__).resolve().parent.parent
STARTER = ROOT / "study/src/starter"

MISTAKES = [
    ("craft", "flying_height =", "flyng_height ="),
    ("craft", 'trim = "controls"', 'trim = "control"'),
    ("craft", "root = [4.3, 0, 1.7]", "root = [4.3, 0]"),
    ("craft", "panels = 2 ", "panels = 0 "),
    ("craft", 'name = "aft"\n', ""),
    ("study", 'speed = "26 kn"', "speed = 26"),
    ("study", 'speed = "26 kn"', 'speed = "26"'),
    ("study", "step = 45", "stpe = 45"),
    ("study", "format = 1", "format = 2"),
    ("study", "runs = 8", "runs = { min = 8 }"),
]


def validator(kind: str) -> Draft7Validator:
    schema = json.loads((ROOT / f"docs/schema/{kind}.json").read_text())
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


def main() -> int:
    validators = {kind: validator(kind) for kind in ("craft", "study")}
    failures: list[str] = []
    paths = sorted([*ROOT.glob("examples/**/*.toml"), *STARTER.glob("*.toml")])
    for path in paths:
        document: dict[str, Any] = tomllib.loads(path.read_text())
        kind = "study" if "sweep" in document else "craft"
        errors = validators[kind].iter_errors(document)
        failures += [f"{path}: {error.json_path}: {error.message}" for error in errors]
    for kind, old, new in MISTAKES:
        text = (STARTER / f"{kind}.toml").read_text().replace(old, new, 1)
        if validators[kind].is_valid(tomllib.loads(text)):
            failures.append(f"the {kind} schema accepts {new!r} in place of {old!r}")
    print(*failures, sep="\n", end="\n" if failures else "")
    print(f"{len(paths)} files and {len(MISTAKES)} mistakes, {len(failures)} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
