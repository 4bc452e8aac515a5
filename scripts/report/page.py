"""The HTML page. It loads nothing but the images beside it."""

from collections import Counter
from collections.abc import Iterable
from html import escape
from pathlib import Path
from urllib.parse import quote

from .figures import Figure
from .results import RUN_COLUMNS, Results, Row
from .rules import Finding, Verdict, tally

STYLE = Path(__file__).with_name("style.css")


class Html(str):
    """Markup. Every other string is text, and is escaped on its way into a tag."""


def tag(name: str, /, *children: str, **attributes: str) -> Html:
    pairs = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    if name in ("img", "meta"):
        return Html(f"<{name}{pairs}>")
    inside = "".join(child if isinstance(child, Html) else escape(child) for child in children)
    return Html(f"<{name}{pairs}>{inside}</{name}>" + ("" if name in ("a", "span") else "\n"))


def links(files: Iterable[str]) -> list[str]:
    anchors = [tag("a", file, href=quote(file, errors="surrogateescape")) for file in files]
    return [part for anchor in anchors for part in (", ", anchor)][1:]


def table(header: list[str], rows: Iterable[Html]) -> Html:
    head = tag("thead", tag("tr", *(tag("th", name) for name in header)))
    return tag("div", tag("table", head, tag("tbody", *rows)), class_="scrolls")


def claims_section(findings: list[Finding]) -> Html:
    rows = (
        tag(
            "tr",
            tag("td", str(finding.claim.figure)),
            tag(
                "td", finding.claim.text, tag("div", finding.claim.rule.statement(), class_="rule")
            ),
            tag("td", finding.claim.published),
            tag("td", finding.value),
            tag("td", tag("span", finding.verdict.value, class_=finding.verdict.name.lower())),
            id=finding.claim.name,
        )
        for finding in findings
    )
    return tag(
        "section",
        tag("h2", "The paper's claims"),
        tag("p", tally(findings), " As Markdown: ", *links(["claims.md"]), "."),
        tag(
            "p",
            "Each value comes from this folder's CSV files, for the paper's method (subdivision) "
            "unless the claim names another. A claim held if the value meets the rule under it, "
            "and is not reached if the run lacks the sizes that the rule needs. Verdicts on time "
            "speak of this implementation on this machine, and a busy machine can change them. "
            "A cost far below the authors' counts as not holding, like one far above it.",
        ),
        table(["Figure", "Claim and rule", "Authors", "This run", "Verdict"], rows),
    )


def runs_table(results: Results) -> Html:
    return table(
        [*map(str.capitalize, RUN_COLUMNS), "Files"],
        (
            tag("tr", *(tag("td", cell) for cell in run), tag("td", ", ".join(files)))
            for run, files in results.files_by_run().items()
        ),
    )


def machine_section(results: Results, baseline: Path | None) -> Html:
    parts = [tag("h2", "The machine"), runs_table(results)]
    if baseline:
        parts += [
            tag("p", f"The wide pale curves are the baseline, {baseline}:"),
            runs_table(Results(baseline)),
        ]
    return tag("section", *parts)


def misses_its_bound(row: Row) -> bool:
    return not row.number("error") <= row.number("expected_error")


def cases_row(file: str, rows: list[Row]) -> Html:
    reasons = Counter(row.cells.get("note", "") for row in rows if row.skipped)
    bounded = [row for row in rows if row.cells.get("expected_error")]
    misses = sum(map(misses_its_bound, bounded))
    verdict = Verdict.DID_NOT_HOLD if misses else Verdict.HELD
    within = tag("span", f"{len(bounded) - misses} of {len(bounded)}", class_=verdict.name.lower())
    return tag(
        "tr",
        tag("td", *links([file])),
        tag("td", str(len(rows))),
        tag("td", within if bounded else ""),
        tag("td", "; ".join(f"{count}: {reason}" for reason, count in reasons.items()) or "none"),
    )


def cases_section(results: Results) -> Html:
    timed = {file: rows for file, rows in results.tables.items() if "status" in rows[0].cells}
    return tag(
        "section",
        tag("h2", "The timed cases"),
        table(
            ["File", "Cases", "Within the library's error bound", "Skipped"],
            (cases_row(file, rows) for file, rows in timed.items()),
        ),
    )


def figure_section(figure: Figure) -> Html:
    files = links([*figure.data, f"{figure.name}.pdf"])
    image = tag("img", src=quote(f"{figure.name}.png"), alt=figure.title)
    caption = tag("figcaption", figure.caption, tag("div", *files))
    return tag("section", tag("h2", figure.title), tag("figure", image, caption), id=figure.name)


def render(
    results: Results, findings: list[Finding], figures: list[Figure], baseline: Path | None
) -> str:
    title = "nufht: results"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", Html(STYLE.read_text(encoding="utf-8"))),
    )
    body = tag(
        "body",
        tag("h1", title),
        tag(
            "p",
            "The experiments of Beckman and O'Neil, “A Nonuniform Fast Hankel Transform” "
            "(arXiv:2411.09583), as they ran here.",
        ),
        tag("nav", *(tag("a", figure.title, href=f"#{figure.name}") for figure in figures)),
        machine_section(results, baseline),
        claims_section(findings),
        *map(figure_section, figures),
        cases_section(results),
    )
    return "<!DOCTYPE html>\n" + tag("html", head, body, lang="en")
