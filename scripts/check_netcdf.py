"""Holds the spectra that are read from NetCDF to wavespectra's heights and directions.

Usage: check_netcdf.py FOILBORNE [SAMPLES]

It makes files in the layouts of wavespectra and ERA5. SAMPLES adds real ones, in netcdf/.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import netCDF4
import numpy as np
import wavespectra  # type: ignore[import-untyped]
import xarray as xr
from sea_files import put, wavewatch

HS_SHARE = 1e-6
DEGREES = 0.001


def made(folder: Path) -> Iterator[tuple[Path, xr.Dataset]]:
    wavewatch(folder / "ww3.nc")
    yield folder / "ww3.nc", wavespectra.read_ww3(folder / "ww3.nc")

    random = np.random.default_rng(1)
    hertz, angles = 0.04 * 1.1 ** np.arange(20), np.arange(5.0, 360, 10)
    lobes = np.cos(np.radians(angles - random.uniform(0, 360, (3, 2, 1, 1))) / 2) ** 16
    spectra = lobes * random.uniform(0, 0.05, (3, 2, len(hertz), 1))
    times = np.array(["2020-01-01", "2020-01-02", "2020-02-01"], dtype="datetime64[ns]")
    own = xr.Dataset(
        {"efth": (("time", "site", "freq", "dir"), spectra)},
        {"time": times, "site": [1, 2], "freq": hertz, "dir": angles},
    )
    wavespectra.core.attributes.set_spec_attributes(own)
    for name, dataset in {
        "own.nc": own,
        "turned.nc": own.transpose("dir", "site", "freq", "time"),
        "single.nc": own.isel(time=1, site=0),
        "undirected.nc": own.efth.spec.oned().to_dataset(name="efth"),
    }.items():
        dataset.spec.to_netcdf(folder / name)
        yield folder / name, wavespectra.read_wavespectra(folder / name)
    own.to_netcdf(folder / "classic.nc", format="NETCDF3_64BIT")
    yield folder / "classic.nc", own

    with netCDF4.Dataset(folder / "era5.nc", "w") as file:
        put(file, "valid_time", "valid_time", [0, 3600], "i8", units="seconds since 1970-01-01")
        put(file, "directionNumber", "directionNumber", np.arange(1, 25), "i8")
        put(file, "frequencyNumber", "frequencyNumber", np.arange(1, 31), "i8")
        put(file, "latitude", "latitude", [60.0])
        put(file, "longitude", "longitude", [3.0, 3.5])
        logarithms = random.uniform(-3, 0.5, (2, 24, 30, 1, 2))
        logarithms[:, :14] = logarithms[1, ..., 1] = np.nan
        along = "valid_time directionNumber frequencyNumber latitude longitude"
        put(file, "d2fd", along, logarithms, "f4", units="m**2 s radian**-1", fill=np.nan)
    yield folder / "era5.nc", wavespectra.read_era5(folder / "era5.nc")


def real(folder: Path) -> Iterator[tuple[Path, xr.Dataset]]:
    yield folder / "ww3file.nc", wavespectra.read_ww3(folder / "ww3file.nc")
    yield folder / "era5file.nc", wavespectra.read_era5(folder / "era5file.nc")
    buoy = folder / "42098w9999.nc"
    yield buoy, wavespectra.read_ndbc(buoy, directional=False)


def expected(spectra: xr.Dataset) -> list[tuple[float, float | None]]:
    """Hs and mean direction of each whole record with waves, by time and then by place."""
    density = spectra.efth.compute()
    order = [name for name in ("time", "site", "lat", "lon") if name in density.dims]
    is_whole = density.notnull().all(set(density.dims) - set(order))
    heights = density.spec.hs(tail=False).where(is_whole, 0).transpose(*order).values.ravel()
    directions: list[float | None] = [None] * len(heights)
    if "dir" in density.dims:
        directions = list(density.spec.dm().transpose(*order).values.ravel())
    return [pair for pair in zip(heights, directions, strict=True) if pair[0] > 0]


def agrees(program: str, path: Path, spectra: xr.Dataset) -> bool:
    done = subprocess.run([program, "sea", path, "--json"], capture_output=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr.decode())
    pairs = list(zip(json.loads(done.stdout), expected(spectra), strict=True))
    height = max(abs(sea["hs_m"] / hs - 1) for sea, (hs, _) in pairs)
    turns = [sea["coming_from_deg"] - mean for sea, (_, mean) in pairs if mean is not None]
    turn = max((abs((each + 180) % 360 - 180) for each in turns), default=0)
    print(f"{path.name}: {len(pairs)} records, Hs within {height:.1e}, direction {turn:.1e} deg")
    return bool(height < HS_SHARE and turn < DEGREES)


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        files = list(made(Path(scratch)))
        for samples in sys.argv[2:]:
            files += real(Path(samples) / "netcdf")
        passed = [agrees(sys.argv[1], path, spectra) for path, spectra in files]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
