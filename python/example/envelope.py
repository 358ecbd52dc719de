"""From a buoy file to a craft's envelope in head seas, with the buoy's own seas drawn over it.

Usage: python envelope.py CRAFT_FILE NDBC_FILE FOLDER
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import wavespectra  # type: ignore[import-untyped]

import foilborne

craft, buoy_file, folder = map(Path, sys.argv[1:])
buoy = wavespectra.read_ndbc_ascii(buoy_file)

study = {"craft": craft, "runs": 16, "duration": "8 min", "criteria": {"accel_z_rms_g": 0.1}}
sea = {"spreading": "cos2", "components": 128}
sweep = {"speed": "43 kn", "heading": 180}

# The limiting height at each of the buoy's periods, in standard spectra.
periods = foilborne.seas(buoy)["tp_s"].to_numpy()
search = {
    "hs": {"from": 0.5, "to": 6, "resolution": 0.1},
    "tp": np.arange(np.floor(periods.min()), np.ceil(periods.max()) + 1),
    "leave_out": "steep",
}
standard = foilborne.run({**study, "sea": sea, "sweep": sweep | search}, folder / "standard")
envelope = standard["envelope"].to_pandas()

# Up to 40 of the records, each in its own spectrum.
sea |= {"file": buoy, "every": 1 + len(periods) // 40}
measured = foilborne.run({**study, "sea": sea, "sweep": sweep}, folder / "buoy")
records = measured["conditions"].to_pandas()
operability = measured["operability"]["operability_pct"][0].as_py()

figure, axes = plt.subplots(layout="constrained")
axes.plot("tp_s", "limiting_hs_m", "k.-", data=envelope, label="Limit in JONSWAP seas")
axes.fill_between("tp_s", "limiting_hs_low_m", "limiting_hs_high_m", data=envelope, color="0.85")
for verdict, style in {"pass": "C0o", "undecided": "C7s", "fail": "C3X"}.items():
    chosen = records[records["verdict"] == verdict]
    axes.plot(chosen["tp_s"], chosen["hs_m"], style, label=f"Buoy: {verdict} ({len(chosen)})")
axes.set(xlabel="Peak period (s)", ylabel="Significant height (m)", ylim=(0, None))
axes.set_title(f"Head seas at 43 kn: within 0.1 g for {operability:.0f}% of the time")
axes.legend()
figure.savefig(folder / "envelope.png", dpi=150)
print(f"Drew {folder / 'envelope.png'}")
