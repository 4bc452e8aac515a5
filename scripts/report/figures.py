"""The figures of a results folder, as the opening comments of their gnuplot scripts describe them."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    caption: str
    data: list[str]


def opening_fields(script: Path) -> dict[str, str]:
    fields = {"Data": "", "Title": script.stem, "Caption": ""}
    current = None
    for line in script.read_text(encoding="utf-8").splitlines():
        if not line.startswith("# "):
            break
        if start := re.match(r"# (Data|Title|Caption): (.*)", line):
            current = start[1]
            fields[current] = start[2]
        elif current:
            fields[current] += " " + line[2:].strip()
    return fields


def find_figures(plots: Path, folder: Path) -> list[Figure]:
    """Those that are drawn and still have their data, the paper's own first."""
    figures = []
    for script in plots.glob("*.gp"):
        fields = opening_fields(script)
        data = fields["Data"].split()
        if data and all((folder / file).is_file() for file in [*data, f"{script.stem}.png"]):
            figures.append(Figure(script.stem, fields["Title"], fields["Caption"], data))
    return sorted(figures, key=lambda figure: (not figure.name.startswith("fig"), figure.name))
