"""The items, group by group: a table of each group, then how each figure was reached."""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from operator import mul

from lightship.basics.findings import Finding
from lightship.basics.spelling import excerpt
from lightship.core.balance import Balance
from lightship.core.mass import AXES, total
from lightship.language import say
from lightship.methods.accommodation_rates import find_rate
from lightship.methods.expression import Symbol
from lightship.report.chapters.comparisons import differs_from_stated
from lightship.report.chapters.draft import Manuscript, mass_cells, moment_headings, partial_note, words
from lightship.report.glossary import numbered
from lightship.report.notation import axis_symbol
from lightship.report.template_words import own_words
from lightship.report.text import fixed, typed, with_unit
from lightship.report.word.markup import Span
from lightship.report.word.tables import Total
from lightship.ship.results import Item

_FIGURES = ("weight", *AXES)
_TYPED = ("number", "empty")


def lightship_items(draft: Manuscript) -> None:
    draft.document.heading(say("report.items"))
    draft.document.paragraph(say("report.items_intro"))
    draft.remarks("items")
    write_groups(draft, numbered(draft.results.items))


def by_group(items: dict[str, Item]) -> dict[str, dict[str, Item]]:
    groups: dict[str, dict[str, Item]] = defaultdict(dict)
    for number, item in items.items():
        groups[item.group][number] = item
    return groups


def write_groups(draft: Manuscript, items: dict[str, Item]) -> None:
    document = draft.document
    alerts: dict[str, list[Finding]] = defaultdict(list)
    for finding in draft.results.findings:
        if finding.severity != "note":
            alerts[finding.cell].append(finding)
    for group, members in by_group(items).items():
        name = excerpt(group, 100)
        document.heading(name, 2)
        rows = [[number, item.name, *draft.moment_cells(item.mass)] for number, item in members.items()]
        rows.append(
            Total(["", say("sheets.total"), *draft.moment_cells(total(item.mass for item in members.values()))])
        )
        headings = [say("report.number"), say("layout.item"), *moment_headings()]
        document.table(say("report.group_table", name=name), headings, rows, alert=partial_note(members.values()))
        entered = {number: item for number, item in members.items() if not _has_workings(item)}
        _write_entered(draft, name, entered, whole_group=len(entered) == len(members))
        for number, item in members.items():
            if number not in entered:
                _write_item(draft, number, item)
                cells = dict.fromkeys([item.cell, *(source.cell for source in item.sources.values())])
                draft.alerts(finding for cell in cells for finding in alerts[cell])


def _has_workings(item: Item) -> bool:
    return any(item.sources[key].kind not in _TYPED for key in (*_FIGURES, "qty", "factor"))


def _note(draft: Manuscript, item: Item) -> str:
    """Which of its figures are still guesses, then what its author wrote."""
    guesses = [key for key in (*_FIGURES, "qty", "factor") if key in item.assumed]
    for key in ("qty", "factor"):  # one that is just a symbol is the author's as soon as the symbol is
        term = draft.derivations.glossary.find(item.sources[key].text.removeprefix("="))
        if key in guesses and term and not term.assumed:
            guesses.remove(key)
    opening = say("report.assumed_in_item", names=", ".join(words("layout", *guesses))) if guesses else ""
    lists_guesses = item.assumed and item.note.startswith(say("template.assumed_note").partition("{")[0])
    return f"{opening} {own_words(item.note.partition('.')[2] if lists_guesses else item.note)}".strip()


def _write_entered(draft: Manuscript, group: str, items: dict[str, Item], whole_group: bool) -> None:
    """Items typed as plain numbers have no formula to show, and there may be hundreds."""
    if not items:
        return
    if whole_group and not any(_note(draft, item) or item.qty != 1 or item.factor != 1 for item in items.values()):
        draft.document.paragraph(say("report.all_entered"), style="Aside")
        return
    headings = [say("report.number"), say("layout.item"), say("report.unit_weight"), *words("layout", "qty", "factor")]
    rows = [
        [
            *(number, item.name, fixed(item.sources["weight"].value), typed(item.qty), typed(item.factor)),
            *(fixed(item.weight), f"{item.sources['weight'].cell}. {_note(draft, item)}".rstrip(". ")),
        ]
        for number, item in items.items()
    ]
    draft.document.table(say("report.entered", name=group), [*headings, *words("sheets", "weight", "source")], rows)


def _write_item(draft: Manuscript, number: str, item: Item) -> None:
    document, place = draft.document, say("report.in_item", number=number)
    document.heading(f"{say('layout.item')} {number}. {excerpt(item.name, 150)}", 3)
    if note := _note(draft, item):
        document.paragraph(Span(f"{say('layout.note')}. ", "Strong"), note, keep_with_next=True)
    multipliers = {name: value for name, value in (("n", item.qty), ("f", item.factor)) if value != 1}
    _write_figure(draft, item, "weight", "W u" if multipliers else "W", place)
    for key, symbol in (("qty", "n"), ("factor", "f")):
        if item.sources[key].kind == "formula" and item.sources[key].value is not None:
            draft.derivations.source(say(f"layout.{key}"), symbol, item.sources[key], "", place)
    if multipliers:
        values = {"W u": item.sources["weight"].value or 0.0, **multipliers}
        product = say(f"report.times_{''.join(multipliers)}")
        document.paragraph(Span(f"{say('report.total_weight')}. ", "Strong"), product, keep_with_next=True)
        draft.derivations.equation("W", reduce(mul, map(Symbol, values)), values, "t")
    for axis in AXES:
        _write_figure(draft, item, axis, axis_symbol(axis), place)
    entered = [key for key in _FIGURES if item.sources[key].kind == "number" and key not in item.assumed]
    if entered:
        listed = ", ".join(f"{say(f'layout.{key}')} ({item.sources[key].cell})" for key in entered)
        document.paragraph(say("report.entered_figures", names=listed), style="Aside", keep_with_next=True)
    if item.stated is not None and differs_from_stated(item):
        document.paragraph(say("report.stated_item", stated=typed(item.stated)), style="Aside", keep_with_next=True)
    outcome = (
        f"{name} {say('report.not_given') if value is None else with_unit(fixed(value), unit)}"
        for name, value, unit in zip(words("layout", *_FIGURES), item.mass.to_dict().values(), "tmmm", strict=True)
    )
    document.paragraph(Span(";  ".join(outcome), "Strong"), style="Outcome")


def _write_figure(draft: Manuscript, item: Item, key: str, symbol: str, place: str) -> None:
    source, label, unit = item.sources[key], say(f"layout.{key}"), "t" if key == "weight" else "m"
    if source.kind in _TYPED or source.value is None:
        return
    if source.kind in ("formula", "methods"):
        draft.derivations.source(label, symbol, source, unit, place)
        return
    part = "_deck" if source.kind == "accommodation" and source.option else ""
    if is_payload(item) and key == "weight":
        part = _payload_wording(draft.results.balance)
    text = say(f"report.from_{source.kind}{part}", value=with_unit(fixed(source.value), unit), deck=source.option)
    draft.document.paragraph(Span(f"{label}. ", "Strong"), text)


def is_payload(item: Item) -> bool:
    kind: str = item.sources["weight"].kind
    return kind == "payload"


def _payload_wording(balance: Balance) -> str:
    if (balance.payload or 0.0) <= 0:
        return "_none"
    return "" if balance.dwt is None else "_of_dwt"


def accommodation(draft: Manuscript) -> None:
    document, spaces = draft.document, draft.results.spaces
    if not spaces:
        return
    document.heading(say("report.accommodation"))
    document.paragraph(say("report.accommodation_intro"))
    draft.remarks("accommodation")
    rows: list[list[str]] = []
    decks = dict.fromkeys(space.deck for space in spaces)
    for deck in decks:
        own = [space for space in spaces if space.deck == deck]
        for space in own:
            rate = find_rate(space.kind)
            weight, lcg, _, vcg = mass_cells(space.mass)
            figures = typed(space.amount), typed(space.rate), weight, lcg, vcg
            rows.append([space.name, rate.title if rate else space.kind, *figures])
        if list(decks) != [say("layout.no_deck")]:
            weight, lcg, _, vcg = mass_cells(total(space.mass for space in own))
            rows.append(Total([deck, "", "", "", weight, lcg, vcg]))
    if len(decks) > 1 or not isinstance(rows[-1], Total):
        weight, lcg, _, vcg = mass_cells(total(space.mass for space in spaces))
        rows.append(Total([say("sheets.total"), "", "", "", weight, lcg, vcg]))
    headings = [
        *words("layout", "space", "kind", "amount"),
        say("report.rate"),
        *words("sheets", "weight", "lcg", "vcg"),
    ]
    document.table(say("sheets.by_deck"), headings, rows)
