"""Takes the spectra out of a wavespectra dataset, without importing wavespectra or xarray.

Its convention: `efth` is in m²/Hz/deg, or m²/Hz without directions; `freq` is in Hz; and `dir` is
where the waves come from, in degrees clockwise from north.
"""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

if TYPE_CHECKING:
    from typing_extensions import TypeIs
    from xarray import DataArray, Dataset

# A Dataset with `efth`, or that DataArray.
Spectral = Union["Dataset", "DataArray"]

PLACE_DIMENSIONS = ("site", "lat", "lon")
# What wavespectra's readers label `efth` with, once they have converted a file.
CONVERTED = "m2 s degree-1"
# Against a unit's letters and digits alone. A spectrum that wavespectra has scaled to an Hs is
# left labelled "m".
DENSITY_UNIT = re.compile(r"m?|m2(s|hz1?)(deg(r|rees?)?1?)?")
# NDBC's marks for a missing density in m²/Hz, which wavespectra's text reader leaves in.
MARKERS = (999, 9999)
# More could not be written within the program's 256 MiB for a file.
MOST_VALUES = 2**27
USE_A_READER = "open the file with one of wavespectra's readers, which convert it"


@dataclass(frozen=True)
class Spectra:
    # Over time, place, frequency and direction, each of which may have a length of 1.
    density: NDArray[np.floating[Any]]
    times: NDArray[np.datetime64] | None
    # Longitude and latitude of each place, if all are known and fixed.
    positions: NDArray[np.float64] | None
    hertz: NDArray[np.float64]
    coming_from: NDArray[np.float64] | None

    def is_missing(self, time: int, place: int) -> bool:
        density = self.density[time, place]
        per_hertz = density.mean(axis=1) * (1 if self.coming_from is None else 360)
        marked = np.isclose(per_hertz[:, np.newaxis], MARKERS, rtol=1e-6)
        return bool(marked.any() or not np.isfinite(density).all())


def is_dataset(value: object) -> TypeIs[Spectral]:
    # Whoever holds one has imported it.
    xarray = sys.modules.get("xarray")
    if xarray is None:
        return False
    if isinstance(value, xarray.DataArray):
        # Any other is a list of values, such as the periods of a sweep.
        return value.name == "efth" or ("freq" in value.dims and value.name != "freq")
    return isinstance(value, xarray.Dataset)


def spectra_of(dataset: Spectral) -> Spectra:
    efth = _density_of(dataset)
    _check_convention(efth)
    if efth.size > MOST_VALUES:
        raise _refusal(
            f"its {efth.size} values are more than a sea's file can hold",
            "select the times and places that the study needs",
        )
    for name in [name for name, size in efth.sizes.items() if size == 0]:
        raise _refusal(f"it has no values along `{name}`", "check what was selected")
    places = [name for name in PLACE_DIMENSIONS if name in efth.dims]
    order = [name for name in ("time", *places, "freq", "dir") if name in efth.dims]
    others = [name for name in efth.dims if name not in order]
    for name in [name for name in others if efth.sizes[name] > 1]:
        raise _refusal(
            f"the dimension `{name}` is not time, site, lat, lon, freq or dir",
            "select one value of it, or rename it to `site` if each is a sea of its own",
        )
    efth = efth.squeeze(others).sortby("freq").transpose(*order)

    directions = efth.sizes.get("dir", 1)
    shape = (efth.sizes.get("time", 1), -1, efth.sizes["freq"], directions)
    spectra = Spectra(
        density=np.asarray(efth).reshape(shape),
        times=_times(efth),
        positions=_positions(dataset, efth, places),
        hertz=_coordinate(efth, "freq"),
        # wavespectra gives a spectrum without directions a single one, 1° wide.
        coming_from=_directions(efth) if directions > 1 else None,
    )
    if spectra.coming_from is None and (spectra.density < 0).any():
        raise _refusal("a density is negative", "make missing values NaN, as `where` does")
    return spectra


def _density_of(dataset: Spectral) -> DataArray:
    if not hasattr(dataset, "coords"):
        raise TypeError(f"expected a wavespectra dataset, not {type(dataset).__name__}")
    efth: DataArray | None = dataset.get("efth") if isinstance(dataset, Mapping) else dataset
    if efth is None:
        raise _refusal("it has no variable `efth`", USE_A_READER)
    if "freq" not in efth.dims:
        raise _refusal("`efth` has no dimension `freq`", USE_A_READER)
    return efth


def _check_convention(efth: DataArray) -> None:
    unit = str(efth.attrs.get("units", ""))
    if not DENSITY_UNIT.fullmatch(re.sub(r"[^a-z0-9]", "", unit.lower().replace("²", "2"))):
        raise _refusal(
            f"`efth` is in {unit}, and not in m2/Hz/deg or m2/Hz",
            f"{USE_A_READER}, or convert it and correct its `units`",
        )
    # The readers leave a file's own labels on coordinates that they have converted.
    if unit == CONVERTED:
        return
    for name in [name for name in ("freq", "dir") if name in efth.coords]:
        for label in (str(efth[name].attrs.get(key, "")) for key in ("units", "standard_name")):
            if "rad" in label.lower() or "to_direction" in label:
                raise _refusal(
                    f"`{name}` is labelled {label}",
                    "give frequencies in Hz, and the degrees that the waves come from",
                )


def _coordinate(efth: DataArray, name: str) -> NDArray[np.float64]:
    # xarray would number a bare dimension 0, 1, 2.
    if name not in efth.coords:
        raise _refusal(
            f"the dimension `{name}` has no coordinate", "give it one with assign_coords"
        )
    # By their shortest digits, so that a single-precision 0.1 stays 0.1.
    values = np.asarray(efth[name]).astype(str).astype(np.float64)
    if not np.isfinite(values).all() or len(np.unique(values)) < len(values):
        raise _refusal(f"`{name}` has a missing or repeated value", "drop it")
    return values


def _directions(efth: DataArray) -> NDArray[np.float64]:
    degrees = _coordinate(efth, "dir")
    if np.abs(degrees).max() <= 2 * np.pi + 1e-6:
        raise _refusal("every `dir` is within 2π of zero, as if in radians", "give it in degrees")
    return degrees


def _times(efth: DataArray) -> NDArray[np.datetime64] | None:
    if "time" not in efth.coords and efth.sizes.get("time", 1) == 1:
        return None
    times = np.atleast_1d(efth["time"].values)
    if times.dtype.kind != "M" or np.isnat(times).any() or len(times) != efth.sizes.get("time", 1):
        raise _refusal(
            "`time` does not hold one date for each of its steps",
            "convert it to datetime64, or drop it, or rename its dimension to `site`",
        )
    # Times stored as fractions of a day fall just short of the second.
    rounded: NDArray[np.datetime64] = (times + np.timedelta64(500, "ms")).astype("datetime64[s]")
    return rounded


def _positions(dataset: Spectral, efth: DataArray, places: list[str]) -> NDArray[np.float64] | None:
    known = getattr(dataset, "variables", dataset.coords)
    if "lon" not in known or "lat" not in known:
        return None
    sizes = {name: efth.sizes[name] for name in places}
    columns = []
    for name in ("lon", "lat"):
        degrees = dataset[name].reset_coords(drop=True)
        lacking = {place: size for place, size in sizes.items() if place not in degrees.dims}
        values = degrees.expand_dims(lacking).transpose(..., *places).values
        values = values.reshape(-1, math.prod(sizes.values()))
        if not (np.isfinite(values).all() and (values == values[0]).all()):
            return None
        columns.append(values[0])
    return np.column_stack(columns).astype(np.float64)


def _refusal(cause: str, remedy: str) -> InputError:
    return InputError(f"dataset: {cause}\nhelp: {remedy}")
