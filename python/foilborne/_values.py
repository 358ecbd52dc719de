"""Turns the values of numpy, pandas and the like into those that a study file can hold."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._dataset import is_dataset
from ._errors import InputError
from ._toml import Keys, in_words

Replace = Callable[[Keys, object], object]


def plain_table(table: Mapping[Any, Any], keys: Keys, replace: Replace) -> dict[str, Any]:
    """Leaves out keys whose value is None. `keys` start with the file's name.

    `replace` sees each value first.
    """
    plain: dict[str, Any] = {}
    for key, value in table.items():
        # Numbers are keys in `heading_weights`.
        name = str(key)
        if name in plain:
            raise _refusal((*keys, name), "this key is given twice")
        if value is not None:
            plain[name] = _plain(value, (*keys, name), replace)
    return plain


def _plain(value: object, keys: Keys, replace: Replace) -> object:
    value = replace(keys, value)
    if is_dataset(value):
        raise _refusal(keys, "spectra can stand only for `sea`, or for its `file`")
    if isinstance(value, Mapping):
        return plain_table(value, keys, replace)
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        return f"{float(value / np.timedelta64(1, 's'))!r} s"
    if isinstance(value, np.datetime64):
        return str(value)
    if isinstance(value, datetime.date):
        return value.isoformat().replace("+00:00", "Z")
    if isinstance(value, np.floating):
        # By its shortest digits, so that a single-precision 0.1 stays 0.1.
        return float(str(value))
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, (bool, int, float, str)):
        return value
    if hasattr(value, "to_numpy"):
        value = np.asarray(value)
    # Not its subclasses, which carry units or masks that would be lost.
    if type(value) is np.ndarray and value.ndim == 0:
        return _plain(value[()], keys, replace)
    if type(value) is np.ndarray or isinstance(value, (list, tuple, range)):
        return [_plain(item, (*keys, index), replace) for index, item in enumerate(value)]
    raise _refusal(
        keys,
        f"a value of type {type(value).__name__} cannot be used\n"
        'help: give a number, a text such as "40 kn", a path, a date, a list or a dict',
    )


def _refusal(keys: Keys, cause: str) -> InputError:
    return InputError(f"{keys[0]}, {in_words(keys[1:])}: {cause}")
