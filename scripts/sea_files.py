"""Writes small files of seas in the layouts of their sources, with those sources' own libraries.

Usage: sea_files.py FOLDER

Each spectrum is that of tests/seas/data/from.csv, Hs 2 m from 240 degrees; the tests keep a copy
of what this writes.
"""

import sys
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xlsxwriter  # type: ignore[import-untyped]
from numpy.typing import ArrayLike

HERTZ = np.arange(0.08, 0.23, 0.02)
DENSITIES = np.array([0.25, 1.5, 4.0, 3.0, 1.75, 1.0, 0.75, 0.25])
COMING_FROM = np.arange(0.0, 360.0, 15.0)
SHARES = {225.0: 0.25, 240.0: 0.5, 255.0: 0.25}
PER_DEGREE = np.outer(DENSITIES, [SHARES.get(each, 0) / 15 for each in COMING_FROM])


def put(
    file: netCDF4.Dataset,
    name: str,
    along: str,
    values: ArrayLike,
    kind: str = "f8",
    **about: object,
) -> None:
    """Adds a variable, and those of its dimensions that are new."""
    data = np.ma.masked_invalid(np.asarray(values, dtype=float))
    for dimension, size in zip(along.split(), data.shape, strict=True):
        if dimension not in file.dimensions:
            file.createDimension(dimension, size)
    packing: dict[str, Any] = (
        {"zlib": True} if file.data_model == "NETCDF4" and data.size > 100 else {}
    )
    packing["fill_value"] = about.pop("fill", None)
    variable = file.createVariable(name, kind, along.split(), **packing)
    variable.setncatts(about)
    variable[:] = np.ma.array(data.filled(0), mask=data.mask)


def wavewatch(path: Path) -> None:
    """Going to, per radian, with the directions turning anticlockwise and time unlimited."""
    going_to = (90 - COMING_FROM) % 360
    spectrum = np.degrees(PER_DEGREE[:, ((going_to + 180) % 360 / 15).astype(int)])
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("time", None)
        put(file, "time", "time", [12478.0, 12478.5], units="days since 1990-01-01T00:00:00Z")
        put(file, "frequency", "frequency", HERTZ, units="s-1")
        name = "sea_surface_wave_to_direction"
        put(file, "direction", "direction", going_to, units="degree", standard_name=name)
        put(file, "longitude", "time station", [[4.0, -5.0]] * 2, units="degree_east")
        put(file, "latitude", "time station", [[60.0, 50.0]] * 2, units="degree_north")
        spectra = [[spectrum, spectrum / 4], [spectrum * 4, spectrum * np.nan]]
        along = "time station frequency direction"
        put(file, "efth", along, spectra, "f4", units="m2 s rad-1", fill=9.96921e36)


def buoy(path: Path) -> None:
    """NDBC's five numbers for each frequency, in scaled integers."""
    with netCDF4.Dataset(path, "w") as file:
        put(file, "time", "time", [1709251200], "i4", units="seconds since 1970-01-01 00:00:00 UTC")
        put(file, "frequency", "frequency", HERTZ, units="Hz")
        put(file, "latitude", "latitude", [28.9])
        put(file, "longitude", "longitude", [-78.5])
        for name, values, units in [
            ("spectral_wave_density", DENSITIES, "(meter * meter)/Hz"),
            ("mean_wave_dir", 240, "degrees_true"),
            ("principal_wave_dir", 240, "degrees_true"),
            ("wave_spectrum_r1", 0.96, "1"),
            ("wave_spectrum_r2", 0.86, "1"),
        ]:
            data = np.broadcast_to(np.asarray(values), HERTZ.shape)[None, :, None, None]
            along = "time frequency latitude longitude"
            put(file, name, along, data, "i4", units=units, scale_factor=0.01, fill=-32767)


def series(path: Path) -> None:
    """Copernicus's names on a grid with land. At 60 N 5 E: 1 m in January, and 3 m in July."""
    with netCDF4.Dataset(path, "w") as file:
        hours = [0, 3, 6, 9, 4400, 4403]
        put(file, "time", "time", hours, "i4", units="hours since 2021-01-01", calendar="gregorian")
        put(file, "latitude", "latitude", [59.8, 60.0], "f4")
        put(file, "longitude", "longitude", [5.0, 5.2], "f4")
        for name, values, units in [
            ("VHM0", [1, 1, 1, np.nan, 3, 3], "m"),
            ("VTM02", [5] * 6, "s"),
            ("VTPK", [8] * 6, "s"),
            ("VMDR", [270, 270, 0, 0, 90, 90], "degree"),
        ]:
            grid = np.multiply.outer(np.asarray(values), [[0.5, 0.5], [1, np.nan]])
            packed = {"scale_factor": 0.01, "add_offset": 100.0, "fill": -32767}
            put(file, name, "time latitude longitude", grid, "i2", units=units, **packed)


def workbook(path: Path) -> None:
    """The tables of scatter.csv and section.csv, each on its sheet among others."""
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Notes").write_column(0, 0, ["North Sea, 1990 to 2020", "Not checked"])
        for name, scale in [("Year", 1), ("Winter", 0.1)]:
            sheet = book.add_worksheet(name)
            sheet.merge_range("B2:E2", 'Site "A",\nall directions')
            sheet.write_row("B4", ["Hs (m) \\ Tp (s)", "4-6", "6-8", "8-10", "Total"])
            sheet.write_row("B5", ["0-1", 1250 * scale, 2100.5 * scale, 300])
            sheet.write_row("B6", ["1-2", 400, 3200, 1500])
            sheet.write_row("B7", ["2-3", None, 449.5])
            sheet.write_formula("E7", "=2*400", value=800)
            sheet.write_formula("F5", "=SUM(C5:E5)", value="")
        polar = book.add_worksheet("Polar")
        polar.write_row(0, 0, ["α (°)", "CL", "CD", "CM"])
        for row, alpha in enumerate(range(-6, 9, 2), start=1):
            polar.write_row(row, 0, [alpha, 0.2 + 0.1 * alpha, 0.008, 0])


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    wavewatch(folder / "wavewatch.nc")
    buoy(folder / "buoy.nc")
    series(folder / "series.nc")
    workbook(folder / "tables.xlsx")


if __name__ == "__main__":
    main()
