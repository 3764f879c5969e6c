"""New workbooks, calculated and ready to use."""

from __future__ import annotations

from lightship.basics.findings import InputError, error
from lightship.language import current_language, speaking
from lightship.methods.real_centres import TEMPLATE_LCG_ERROR, TEMPLATE_VCG_ERROR
from lightship.methods.spanish_names import local_name
from lightship.ship.model import CENTRE_UNCERTAINTIES
from lightship.ship.results import Results
from lightship.workbook.building.builder import build_workbook
from lightship.workbook.building.draft import Draft, Tied
from lightship.workbook.building.sources import example, template
from lightship.workbook.opening import results_of
from lightship.workbook.settings import Settings, apply_settings, typed_content
from lightship.workbook.writing.calculating import calculated
from lightship.xlsx.book import Book


def built(draft: Draft) -> tuple[Results, bytes]:
    """The draft as a calculated workbook, in the current language."""
    with speaking(current_language()):
        if draft.scatter:
            _share_out_scatter(draft)
        return calculated(Book(build_workbook(draft)))


def _share_out_scatter(draft: Draft) -> None:
    """Give every item the same uncertainties: those with which the lightship's come to what was measured."""
    for item in draft.items:
        item.update(dict.fromkeys(("uncertainty", *CENTRE_UNCERTAINTIES.values()), 1.0))
    results = results_of(Book(build_workbook(draft)))
    unit = results.uncertainty
    assert unit
    percent = round(draft.scatter / 100 * results.items_total.weight / unit.weight)
    for item in draft.items:
        item["uncertainty"] = Tied("weight", str(percent))
        item["lcg_uncertainty"] = Tied("lcg", f"{TEMPLATE_LCG_ERROR / unit.own_lcg:.2g}*{local_name('Lpp')}")
        item["vcg_uncertainty"] = Tied("vcg", f"{TEMPLATE_VCG_ERROR / unit.own_vcg:.2g}")


def new_workbook(ship_type: str | None = None, example_name: str | None = None) -> bytes:
    """A template or a worked ship. With neither, a blank one, which cannot be calculated until it is filled."""
    if example_name:
        return built(example(example_name))[1]
    return built(template(ship_type))[1] if ship_type else build_workbook(template(None))


def first_estimate(ship_type: str, particulars: Settings) -> bytes:
    """That type's template with those particulars typed in, calculated."""
    with speaking(current_language()):
        draught, depth = (typed_content(particulars.get(name, "")) for name in ("T", "D"))
        if isinstance(draught, float) and isinstance(depth, float) and draught > depth:
            raise InputError(error("estimate.draught_over_depth", draught=draught, depth=depth))
        book = Book(new_workbook(ship_type))
        apply_settings(book, particulars)
        return calculated(book)[1]
