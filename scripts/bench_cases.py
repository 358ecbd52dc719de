"""Times the benchmark's cases on one thread, beside an earlier build if one is given.

Usage: python scripts/bench_cases.py PROGRAM [EARLIER]  (needs polars; about five minutes)
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

from ferry import EXAMPLE, Ferry
from sections import craft_with

REPEATS = 9
# Release 0.1.0 cannot take off.
NEW_CASES = {"take-off"}


def study_of(case: str, ferry: Ferry) -> Path:
    match case:
        case "polar" | "table":
            return ferry.study(craft_with(case, ferry.scratch))
        case "Hs 4 m":
            return ferry.study(hs=4)
        case "beam seas":
            return ferry.study(heading=90)
        case "dinghy":
            return ferry.study(like=EXAMPLE.parent / "dinghy/benchmark.toml")
        case "take-off":
            return ferry.study(like=EXAMPLE / "take-off.toml")
        case _:
            return ferry.study()


def main() -> None:
    cases = ["ferry", "polar", "table", "Hs 4 m", "beam seas", "dinghy", "take-off"]
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        scratches = [Path(first), Path(second)]
        builds = [Ferry(Path(path), scratches[at]) for at, path in enumerate(sys.argv[1:3])]
        rates: dict[str, list[list[float]]] = {case: [[], []] for case in cases}
        # In turns, because a shared machine's speed drifts.
        for _ in range(REPEATS):
            for case in cases:
                for at, build in enumerate(builds[:1] if case in NEW_CASES else builds):
                    rates[case][at].append(build.run(study_of(case, build), "--threads", 1).rate)

    def ratio(these: list[float], those: list[float]) -> str:
        each = [a / b for a, b in zip(these, those, strict=True)]
        return f"{median(each):.2f} ({min(each):.2f} to {max(each):.2f})"

    print(f"{'case':10} {'rate':>7}  {'time over the ferry':22} speed over the earlier build")
    for case, (own, earlier) in rates.items():
        faster = ratio(own, earlier) if earlier else ""
        print(f"{case:10} {median(own):7.0f}  {ratio(rates['ferry'][0], own):22} {faster}")


if __name__ == "__main__":
    main()
