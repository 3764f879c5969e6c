"""The deadweight, the loading conditions, and the balance against the displacement."""

from __future__ import annotations

from lightship.basics.spelling import excerpt
from lightship.core.balance import ROUNDING, Balance
from lightship.core.mass import Mass
from lightship.language import say
from lightship.report.chapters.draft import Manuscript, mass_cells, mass_headings, partial_note
from lightship.report.chapters.items import is_payload, write_groups
from lightship.report.glossary import numbered
from lightship.report.text import Numeral, fixed, typed
from lightship.report.word.tables import Total

_CONDITIONS_ACROSS = 3


def deadweight(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    items, prefix = results.deadweight_items, say("report.deadweight_prefix")
    if not items:
        return
    document.heading(say("sheets.loading"))
    draft.remarks("deadweight")
    write_groups(draft, numbered(items, prefix))
    document.heading(say("report.conditions"), 2)
    for first in range(0, len(results.conditions), _CONDITIONS_ACROSS):
        conditions = results.conditions[first : first + _CONDITIONS_ACROSS]
        headings = [say("report.number"), say("layout.item"), say("sheets.weight")]
        rows = [[f"{prefix}{number}", item.name, fixed(item.weight)] for number, item in enumerate(items, 1)]
        total = Total(["", say("sheets.total"), fixed(results.deadweight.weight)])
        for condition in conditions:
            headings += [f"{excerpt(condition.name, 40)} ({unit})" for unit in "%t"]
            total += [Numeral(), fixed(condition.deadweight.weight)]
            for row, item, percent in zip(rows, items, condition.percentages, strict=True):
                row += [typed(percent), fixed(item.weight * percent / 100)]
        document.table(say("report.aboard"), headings, [*rows, total])
    _write_loaded(draft)
    if not any(map(is_payload, items)) and (payload := results.balance.payload or 0.0) > ROUNDING:
        key = "report.unlisted_available" if results.balance.dwt is None else "report.unlisted"
        document.paragraph(say(key, payload=payload))


def _write_loaded(draft: Manuscript) -> None:
    results = draft.results
    incomplete = partial_note(results.items + results.deadweight_items)

    def loaded(name: str, mass: Mass) -> Total:
        return Total([say("sheets.loaded", name=name) + " *" * bool(incomplete), *mass_cells(mass)])

    rows = [
        [say("sheets.lightship"), *mass_cells(results.lightship)],
        [say("sheets.deadweight"), *mass_cells(results.deadweight)],
        loaded(say("sheets.all_aboard"), results.loaded),
    ]
    for condition in results.conditions:
        rows.append([say("report.deadweight_in", name=condition.name), *mass_cells(condition.deadweight)])
        rows.append(loaded(condition.name, condition.loaded))
    headings = [say("sheets.condition"), *mass_headings()]
    draft.document.table(say("report.loaded_table"), headings, rows, alert=incomplete and f"* {incomplete}")


def verdict(balance: Balance) -> str:
    """Empty when there is no displacement, or no load, to judge by."""
    if balance.displacement is None or (balance.dwt is None and not balance.deadweight and not balance.excess):
        return ""
    if balance.excess:
        words = say("sheets.too_heavy" if balance.dwt is None else "sheets.too_heavy_for_dwt")
        return f"{words} {say('report.excess', excess=balance.excess)}"
    return say("sheets.carries" if balance.dwt is None else "sheets.carries_dwt")


def balance(draft: Manuscript) -> None:
    document, figures = draft.document, draft.results.balance
    document.heading(say("report.balance"))
    lines: dict[str, float | None] = {}
    if figures.displacement is not None:
        lines = {"displacement": figures.displacement, "lightship": figures.lightship, "available": figures.available}
    if figures.dwt is not None:
        lines |= {"dwt": figures.dwt, "surplus": figures.surplus}
        lines |= {"deadweight": figures.deadweight, "payload_of_dwt": figures.payload}
    elif figures.displacement is not None:
        lines |= {"deadweight": figures.deadweight, "payload": figures.payload}
    labels = {key: say(f"sheets.{key}") for key in lines}
    if any(map(is_payload, draft.results.deadweight_items)):  # the deadweight listed then holds the payload too
        labels |= {key: say(f"report.beside_payload_{key}") for key in ("deadweight", "payload", "payload_of_dwt")}
    rows = [
        (Total if key in ("surplus", "payload") else list)([labels[key], fixed(value)])
        for key, value in lines.items()
        if value is not None
    ]
    if rows:
        document.table(say("report.balance"), [say("report.concept"), say("sheets.weight")], rows)
    if figures.displacement is None:
        document.paragraph(say("report.no_displacement"))
    elif judged := verdict(figures):
        document.paragraph(judged, style="Alert" if figures.excess else "BodyText")
