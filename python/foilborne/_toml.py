"""Writes TOML a key to a line, so that a message about a line can name the key.

tomli-w would spread each list over several lines. The program then no longer sees that
`numerator = [1]` is the default, and the results' digest differs from that of the usual file.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, Union

# The keys and list positions that lead to a value.
Keys = tuple[Union[str, int], ...]


def lines_of(table: Mapping[str, Any], keys: Keys = ()) -> Iterator[tuple[Keys, str]]:
    """Each line, after the keys of what it holds."""
    nested = {name: value for name, value in table.items() if _has_header(value)}
    for name, value in table.items():
        if name not in nested:
            yield (*keys, name), _pair(name, value)
    for name, value in nested.items():
        header = ".".join(_key(key) for key in (*keys, name) if isinstance(key, str))
        if isinstance(value, dict):
            yield (*keys, name), f"[{header}]"
            yield from lines_of(value, (*keys, name))
        else:
            for index, item in enumerate(value):
                yield (*keys, name, index), f"[[{header}]]"
                yield from lines_of(item, (*keys, name, index))


def in_words(keys: Keys) -> str:
    """As in `foil[2].chord`."""
    path = "".join(f"[{key}]" if isinstance(key, int) else f".{_key(key)}" for key in keys)
    return path.removeprefix(".")


def _has_header(value: object) -> bool:
    items = value if isinstance(value, list) and value else [value]
    return all(isinstance(item, dict) for item in items)


def _pair(name: str, value: object) -> str:
    return f"{_key(name)} = {_value(value)}"


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_pair(*entry) for entry in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, float):
        return repr(float(value))
    # Texts, integers and booleans are spelt as in JSON.
    return json.dumps(value, ensure_ascii=False)
