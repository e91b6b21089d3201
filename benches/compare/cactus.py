"""Draws cactus plots from saved runs: how many files each solver solves within each time."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

import plots

from .runs import Result
from .suite import Table

SHORTEST = 0.005  # seconds; a logarithmic axis has no zero


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("tables", type=Path, nargs="+", metavar="TSV", help="from --tsv; each is a panel, by its name")
    parser.add_argument("--output", type=Path, required=True, metavar="SVG")


def read_table(path: Path) -> Table:
    table: Table = {}
    for line in path.read_text().splitlines():
        file, name, answer, seconds, fault = line.split("\t", 4)
        table.setdefault(Path(file), {})[name] = Result(answer, float(seconds), fault)
    return table


def draw(panels: dict[str, Table], output: Path) -> None:
    from matplotlib.ticker import MaxNLocator

    columns = min(len(panels), 2)
    rows = -(-len(panels) // columns)
    figure = plots.figure(rows, columns)
    colours: dict[str, str] = {}
    for index, (title, table) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, columns, index)
        times: dict[str, list[float]] = {}
        for results in table.values():
            for name, result in results.items():
                colours.setdefault(name, f"C{len(colours)}")
                times.setdefault(name, []).extend([max(result.seconds, SHORTEST)] if result.answer else [])
        for name, seconds in sorted(times.items(), key=lambda pair: -len(pair[1])):
            label, width = f"{name} ({len(seconds)})", 2.5 if colours[name] == "C0" else 1.2
            axes.plot(range(1, len(seconds) + 1), sorted(seconds), color=colours[name], linewidth=width, label=label)
        axes.set(title=title, xlabel=f"files solved, of {len(table)}", ylabel="seconds for each", yscale="log")
        axes.set_xlim(0, len(table))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend(frameon=False)
    plots.save(figure, output)


def run(arguments: Namespace) -> int:
    draw({path.stem: read_table(path) for path in arguments.tables}, arguments.output)
    return 0
