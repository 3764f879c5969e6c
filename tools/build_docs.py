"""Writes the generated parts of the manual: ``python tools/build_docs.py``.

In each page, what stands between ``<!-- name -->`` and ``<!-- end -->`` comes from the function of that name.
"""

from __future__ import annotations

import re
import runpy
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lightship import calculate
from lightship.language import say, speaking
from lightship.methods import CATALOGUE, Method
from lightship.methods.accommodation_rates import RATES
from lightship.methods.ship_types import SHIP_TYPES, Coefficient
from lightship.methods.spanish_names import spanish_names
from lightship.methods.topics import TOPICS
from lightship.methods.variables import MAIN_PARTICULARS, VARIABLES
from lightship.ship.results import Item
from lightship.workbook.building.sources import EXAMPLES, example_source

ROOT = Path(__file__).parents[1]
_GENERATED = re.compile(r"<!-- (\w+) -->\n.*?<!-- end -->", re.DOTALL)
_ROUNDING = 0.004  # a published figure this near differs only by its own rounding


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def _method_row(method: Method) -> list[str]:
    with speaking("es"):
        spanish = method.title
    limits = method.range_text() and f"Range: {method.range_text()}."
    title, source = f"{method.title}<br>*{spanish}*", f"{method.source}<br>({method.evidence_text})"
    return [
        f"`{method.name}`<br>`{spanish_names()[method.name]}`",
        title,
        method.unit,
        f"`{method.formula}`",
        source,
        f"{limits} {method.remark}".strip(),
    ]


def methods() -> str:
    headings = ("Method", "Title", "Unit", "Formula", "Source and evidence", "Notes")
    return "\n".join(
        f"### {say(f'methods.topic_{topic}')}\n\n"
        + table(headings, (_method_row(method) for method in CATALOGUE.values() if method.topic == topic))
        for topic in TOPICS
    )


def inputs() -> str:
    rows = (
        (f"`{v.name}`", f"`{spanish_names()[v.name]}`", v.description, v.unit, "" if v.default is None else v.default)
        for v in VARIABLES.values()
    )
    return table(("Input", "In Spanish", "Meaning", "Unit", "Default"), rows)


def coefficients() -> str:
    def shown(coefficient: Coefficient | None) -> str:
        if coefficient is None:
            return "none"
        return f"{coefficient.value}{'' if coefficient.checked else '†'}" + f" ± {coefficient.spread}" * bool(
            coefficient.spread
        )

    rows = (
        (
            f"`{name}`",
            shown(kind.watson_k),
            "{}-{}".format(*kind.numeral_range) + "†" * (not kind.range_checked) if kind.watson_k else "none",
            shown(kind.harvald_cso),
        )
        for name, kind in SHIP_TYPES.items()
    )
    return table(("`ship_type`", "`watson_k`", "Range of the numeral", "`harvald_cso`"), rows)


def rates() -> str:
    def row(name: str) -> tuple[str, str, str]:
        with speaking("es"):
            spanish = RATES[name].title
        return RATES[name].title, spanish, f"{RATES[name].kg} {RATES[name].unit}"

    return table(("Kind", "In Spanish", "Rate"), map(row, RATES))


def _differs(item: Item) -> bool:
    return item.stated is not None and abs(item.weight - item.stated) > max(_ROUNDING * item.weight, 0.011)


def ships() -> str:
    return "\n".join(map(_ship, EXAMPLES))


def _ship(name: str) -> str:
    source, results = example_source(name), calculate(ROOT / "workbooks" / f"{name}.xlsx")
    published, total = source["published"], results.items_total
    totals = [
        ("Items (t)", published["items"], f"{total.weight:.2f}"),
        ("Their LCG (m)", published.get("lcg", "not legible"), f"{total.lcg:.3f}"),
        ("Their VCG (m)", published.get("vcg", "not legible"), f"{total.vcg:.3f}"),
        ("With margins (t)", published["lightship"], f"{results.lightship.weight:.2f}"),
    ]
    items = [item for item in results.items + results.deadweight_items if _differs(item)]
    project = f"Final-year project {source['project']}".strip()
    return (
        f"### {source['title']['en']}\n\n{project}, {source['year']}, Universidade da Coruña. Example `{name}`.\n\n"
        + table(("", "Published", "Recomputed"), totals)
        + "\n"
        + table(
            ("Item", "Published (t)", "Recomputed (t)", "Why"),
            ((i.name, i.stated, f"{i.weight:.2f}", i.note) for i in items),
        )
        + f"\n{source['comment']}\n"
    )


def templates() -> str:
    rows = []
    for name in EXAMPLES:
        ship = calculate(ROOT / "workbooks" / f"{name}.xlsx")
        assert ship.ship_type
        given = {symbol: ship.symbols[symbol] for symbol in (*MAIN_PARTICULARS, "passengers") if symbol in ship.symbols}
        first, own = (
            calculate(ROOT / "templates" / f"{ship.ship_type.name}.xlsx", values=given).items_total,
            ship.items_total,
        )
        assert first.lcg and first.vcg and own.lcg and own.vcg
        gaps = (
            f"{100 * (first.weight / own.weight - 1):+.1f} %",
            f"{first.lcg - own.lcg:+.1f}",
            f"{first.vcg - own.vcg:+.1f}",
        )
        rows.append((f"`{ship.ship_type.name}`", f"`{name}`", f"{first.weight:.0f}", f"{own.weight:.0f}", *gaps))
    return table(("Template", "Ship", "Template (t)", "Ship (t)", "Weight", "LCG (m)", "VCG (m)"), rows)


def score() -> str:
    scoring = runpy.run_path(str(ROOT / "tools" / "score_corpus.py"))
    return f"{scoring['summary'](list(scoring['recorded']().values()))}\n"


def pages() -> Iterator[tuple[Path, str]]:
    parts = {part.__name__: part for part in (methods, inputs, coefficients, rates, ships, templates, score)}
    for path in (ROOT / "docs" / f"{name}.md" for name in ("methods", "validation", "import")):
        with speaking("en"):
            text = _GENERATED.sub(lambda m: f"<!-- {m[1]} -->\n{parts[m[1]]()}<!-- end -->", path.read_text("utf-8"))
        yield path, text


if __name__ == "__main__":
    for page, content in pages():
        page.write_text(content, encoding="utf-8", newline="\n")
