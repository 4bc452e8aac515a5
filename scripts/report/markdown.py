"""The claims as Markdown, to paste into notes."""

import re
from collections.abc import Iterable, Sequence

from .results import RUN_COLUMNS, Results
from .rules import Finding, tally


def as_text(cell: str) -> str:
    """An underscore inside a word is not markup, and stays bare."""
    return re.sub(r"[\\`*\[\]<>|&~$]|\b_|_\b", r"\\\g<0>", " ".join(cell.split()))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(as_text, cells))} |\n" for cells in lines)


def render_claims(results: Results, findings: list[Finding]) -> str:
    claims = table(
        ["figure", "claim", "authors", "measured", "verdict"],
        (
            [str(f.claim.figure), f.claim.text, f.claim.published, f.value, f.verdict.value]
            for f in findings
        ),
    )
    return f"{table(RUN_COLUMNS, results.files_by_run())}\n{tally(findings)}\n\n{claims}"
