"""The templates and worked ships, read from their text under `templates/` and `workbooks/source/`."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path
from typing import Any

from lightship.language import current_language, knows, say
from lightship.methods.catalogue import CATALOGUE
from lightship.methods.fleet import Fit, fleet
from lightship.methods.local_text import local_text
from lightship.methods.real_centres import VCG_CALIBRATION
from lightship.methods.ship_types import SHIP_TYPES
from lightship.methods.spanish_names import local_name
from lightship.methods.variables import MAIN_PARTICULARS, VARIABLES
from lightship.ship.model import TITLE_SYMBOLS
from lightship.workbook.building.draft import Assumed, Draft, DraftRow, Tied
from lightship.workbook.building.guide import offered_methods
from lightship.xlsx.tokens import quoted

_PACKAGE = Path(__file__).parents[2]
# A wheel carries both folders inside the package; a checkout has them at its top.
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1]

TEMPLATES = tuple(SHIP_TYPES)
EXAMPLES = ("catamaran", "tanker", "ahts", "ropax", "bulk-carrier")

_FIGURES = ("weight", "lcg", "vcg", "qty", "factor", "aft", "fwd")
_ASKED_FIRST = ("ship_type", *MAIN_PARTICULARS, "passengers", "displacement", "DWT", "watson_k")
_TIED_TO = {"factor": "weight", "aft": "lcg", "fwd": "lcg"}
_NAME = re.compile(r"\b[^\W\d]\w*")
_CONDITIONS = ("departure", "arrival")


def _load(path: str) -> dict[str, Any]:
    return tomllib.loads((SHIPPED / f"{path}.toml").read_text(encoding="utf-8"))


def example_source(name: str) -> dict[str, Any]:
    return _load(f"workbooks/source/{name}")


def example(name: str) -> Draft:
    return _draft(example_source(name), assumed=False)


def template(ship_type: str | None, fit: Fit | None = None) -> Draft:
    """Every figure in a ship type's template is marked as assumed. Without a type, the figures are left empty.

    `fit` takes the place of the fleet's own for that type.
    """
    if ship_type is None:
        return _draft(_load("templates/blank"), assumed=True)
    source, common = _load(f"templates/{ship_type}"), _load("templates/common")
    for part in source.pop("include"):
        source["ship"] |= {
            name: value for name, value in common[part].get("ship", {}).items() if name not in source["ship"]
        }
        for sheet in ("items", "deadweight", "margins"):
            source[sheet] = [*source.get(sheet, ()), *common[part].get(sheet, ())]
    order = ("structure", "machinery", "outfit", "accommodation")
    source["items"].sort(key=lambda item: order.index(item["group"]))
    source["ship"] = {name: source["ship"][name] for name in _ASKED_FIRST if name in source["ship"]} | source["ship"]
    fit, kind = fit or fleet().get(ship_type), SHIP_TYPES[ship_type]
    source["ship"]["calibration"] = [fit.factor if fit else 1, "-"]
    source["ship"] |= {"vcg_calibration": [VCG_CALIBRATION, "m"]} if "house_share" in source["ship"] else {}
    source["ship"] |= dict.fromkeys(TITLE_SYMBOLS, "")
    source["ship"] |= dict.fromkeys(_other_inputs(source), "")
    draft = _draft(source, assumed=True)
    draft.title = kind.title
    calibration, material = local_name("calibration"), source["items"][0].get("factor", "")[1:]
    draft.items[0]["factor"] = Tied("weight", calibration + material.removeprefix("1"), material)
    words = {"count": fit.count if fit else 0, "ships": kind.plural}
    described = next(row for row in draft.ship if row["name"] == calibration)
    described["description"] = say("template.calibrated" if fit else "template.not_calibrated", **words)
    draft.scatter = fit.scatter if fit else max((own.scatter for own in fleet().values()), default=0.0)
    return draft


def _other_inputs(source: dict[str, Any]) -> list[str]:
    """What any method of the drop-downs may need. With a row for each, none has to wait for calc."""
    given = {*source["ship"], *(row.get("symbol") for row in (*source["items"], *source["deadweight"]))}
    needed = {name for method in offered_methods() for name in method.accepted_inputs} - given
    return [name for name in (*VARIABLES, *CATALOGUE) if name in needed]


def _text(value: Any) -> Any:
    return value[current_language()] if isinstance(value, dict) else value


def _draft(source: dict[str, Any], assumed: bool) -> Draft:
    return Draft(
        title=_text(source.get("title", "")),
        remarks={sheet: _text(text) for sheet, text in source.get("remarks", {}).items()},
        ship=[_particular(name, value, assumed) for name, value in source["ship"].items()],
        items=[_item(row, assumed) for row in source["items"]],
        areas=[{"x": x, "area": area} for x, area in source.get("areas", ())],
        accommodation=[_space(row) for row in source.get("accommodation", ())],
        deadweight=[_item(row, assumed) for row in source.get("deadweight", ())],
        conditions=[say(f"layout.{name}") for name in _CONDITIONS],
        margins=[
            {
                "name": say("layout.lightship"),
                **{key: Assumed(value) if assumed else value for key, value in row.items()},
            }
            for row in source.get("margins", ())
        ],
        sisters=[
            {"name": say("template.sister", number=n), "weight": weight}
            for n, weight in enumerate(source.get("sisters", ()), 1)
        ],
    )


def _particular(name: str, value: Any, assumed: bool) -> DraftRow:
    is_spanish = current_language() == "es"
    row: DraftRow = {
        "name": TITLE_SYMBOLS[name][is_spanish and name != "tutor"] if name in TITLE_SYMBOLS else _localised(name)
    }
    if isinstance(value, list):
        value, row["unit"] = value
    if isinstance(value, str):
        value = SHIP_TYPES[value].title if name == "ship_type" and value and is_spanish else _localised(value)
    if knows(f"template.symbol_{name}"):
        row["description"] = say(f"template.symbol_{name}")
    return row | {"value": Assumed(value) if assumed and value != "" and name != "ship_type" else value}


def _localised(text: str) -> str:
    """A formula or a method with the symbols that the workbook has. Its functions stay as a file stores them."""
    return _NAME.sub(lambda name: name[0] if name[0].isupper() else local_text(name[0]), text)


def _item(source: dict[str, Any], assumed: bool) -> DraftRow:
    row: DraftRow = {key: _text(value) for key, value in source.items() if key not in _CONDITIONS}
    row |= {key: _localised(own) for key in (*_FIGURES, "symbol") if isinstance(own := row.get(key), str)}
    row |= {key: say(f"items.{source[key]}") for key in ("name", "group")}
    if source.get("weight") == "payload":
        row["weight"] = say("template.name_payload")
    if "arrival" in source:
        row |= {say(f"layout.{name}"): Assumed(source.get(name, 100)) for name in _CONDITIONS}
    return row | (_guesses(row) if assumed else {})


def _guesses(row: DraftRow) -> DraftRow:
    """A number or a formula is a guess; a method is not. What goes with either is tied to it."""
    typed = {key: own for key in _FIGURES if isinstance(own := row.get(key), str | float | int)}
    found: DraftRow = {key: Assumed(own) for key, own in typed.items() if not str(own)[0].isalpha()}
    found |= {key: Tied(to, str(typed[key]).removeprefix("=")) for key, to in _TIED_TO.items() if key in typed}
    return found | ({"note": Tied("weight", quoted(str(row["note"])))} if "note" in row else {})


def _space(source: dict[str, Any]) -> DraftRow:
    words = {"name": say(f"items.{source['name']}"), "kind": say(f"variables.kind_{source['kind']}")}
    return {key: _localised(own) if isinstance(own, str) else own for key, own in source.items()} | words
