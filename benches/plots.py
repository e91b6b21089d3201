"""Figures for the manual."""

from __future__ import annotations

from pathlib import Path
from typing import Any


def figure(rows: int, columns: int) -> Any:
    from matplotlib.figure import Figure

    return Figure(figsize=(5.5 * columns, 3.8 * rows), layout="constrained")


def save(drawn: Any, output: Path) -> None:
    from matplotlib import rc_context

    # Text as text, fixed ids and no date keep the file small, and the same for the same runs.
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "corelax"}):
        drawn.savefig(output, metadata={"Date": None})
