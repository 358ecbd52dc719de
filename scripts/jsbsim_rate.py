"""Writes the simulated seconds per CPU second of JSBSim's script c1723 to the file named.

The aircraft's network and file elements are taken out first, so that only its physics is timed.
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from xml.etree import ElementTree

import jsbsim  # type: ignore[import-untyped, unused-ignore]

SCRIPT = "scripts/c1723.xml"
REPEATS = 21


def remove_input_and_output(path: Path) -> None:
    tree = ElementTree.parse(path)
    root = tree.getroot()
    for element in root.findall("input") + root.findall("output"):
        root.remove(element)
    for event in root.iter("event"):
        logging = [step for step in event.findall("set") if "output" in step.get("name", "")]
        for element in event.findall("notify") + logging:
            event.remove(element)
    tree.write(path)


def rate(root: Path) -> float:
    simulation = jsbsim.FGFDMExec(str(root))
    simulation.set_debug_level(0)
    simulation.load_script(SCRIPT)
    simulation.run_ic()
    start = time.process_time()
    while simulation.run():
        pass
    return float(simulation.get_sim_time()) / (time.process_time() - start)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch) / "jsbsim"
        shutil.copytree(jsbsim.get_default_root_dir(), root)
        for name in (SCRIPT, "aircraft/c172x/c172x.xml"):
            remove_input_and_output(root / name)
        Path(sys.argv[1]).write_text(str(median(rate(root) for _ in range(REPEATS))))


if __name__ == "__main__":
    main()
