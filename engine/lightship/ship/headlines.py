"""The main results in words and figures, as the command line and the page show them."""

from __future__ import annotations

from typing import NamedTuple

from lightship.core.mass import Mass
from lightship.language import say
from lightship.ship.flotation import Floating
from lightship.ship.results import Results


class Headlines(NamedTuple):
    masses: list[tuple[str, Mass]]
    remarks: list[str]
    floating: Floating | None = None


def headlines_of(results: Results) -> Headlines:
    masses = [*results.groups.items(), (say("sheets.items_total"), results.items_total)]
    masses.append((say("sheets.lightship"), results.lightship))
    if results.deadweight_items:
        masses.append((say("sheets.deadweight"), results.deadweight))
        masses.append((say("sheets.loaded", name=say("sheets.all_aboard")), results.loaded))
    balance, remarks = results.balance, []
    if balance.surplus is not None:
        remarks.append(say("cli.surplus_dwt" if balance.dwt else "cli.surplus", surplus=balance.surplus))
    if balance.dwt and balance.payload is not None:
        remarks.append(say("cli.payload", payload=balance.payload))
    if built := results.built_ships:
        remarks.append(built.sentence(results.lightship.weight))
    for loaded in results.floating.conditions[1:2] if results.floating else ():
        if loaded.trim is not None:
            remarks.append(say("floating.headline_draughts", aft=loaded.draught_aft, fwd=loaded.draught_fwd))
        if loaded.gm is not None:
            remarks.append(say("floating.headline" + "_estimated" * (loaded.trim is None), gm=loaded.gm))
    if spread := results.uncertainty:
        remarks.append(say("cli.uncertainty", weight=spread.weight, chance=100 * spread.chance_margin_exceeded))
    return Headlines(masses, remarks, results.floating)
