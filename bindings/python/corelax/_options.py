"""The library's options, which are text, as Python values."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

from . import _native

OptionValue: TypeAlias = str | int | float | timedelta | Iterable[str] | None


class OptionInfo(NamedTuple):
    """What an option does and which values it takes, in words."""

    help: str
    values: str


OPTIONS: Mapping[str, OptionInfo] = MappingProxyType(
    {name.replace("-", "_"): OptionInfo(text, values) for name, text, values in _native.option_table()}
)


def to_text(value: OptionValue) -> str:
    if isinstance(value, timedelta):
        return str(value.total_seconds())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(value) or "none"
    return "none" if value is None else str(value)


def from_text(text: str) -> str | int | float | None:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return None if text == "none" else text
