"""Centres and ends that cannot be where they are said to be."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import log

from lightship.basics.findings import Effect, Finding, error, warning
from lightship.basics.spelling import excerpt
from lightship.checks.envelope import Envelope, are_swapped
from lightship.checks.subject import Subject, Weight, effect, effect_of_replacing
from lightship.core.mass import AXES, Mass
from lightship.language import say

_POSITIONS = (*AXES, "aft", "fwd")
_SLIPS_OF_SCALE = (1000, 100, 10)


def swapped_columns(subject: Subject) -> Iterator[Finding]:
    masses, hull = [weight.mass for weight in subject.weights], subject.hull
    if are_swapped(masses, hull.mass if hull else None, Envelope.of(subject.symbols)):
        highest, whole = max(subject.weights, key=lambda weight: abs(weight.mass.vcg or 0.0)), subject.total
        change = effect(whole, Mass(whole.weight, whole.vcg, whole.tcg, whole.lcg))
        yield error("checks.columns_swapped", highest.cell("vcg"), value=highest.mass.vcg, effect=change)


def wrong_origin(subject: Subject) -> Iterator[Finding]:
    """A whole ship's LCG at its stern means that x is measured from somewhere else."""
    placed = [weight for weight in subject.weights if weight.mass.lcg is not None]
    xs = [weight.mass.lcg or 0.0 for weight in placed]
    length, lcg = subject.symbols.get("Lpp") or max(xs, default=0) - min(xs, default=0), subject.total.lcg
    if lcg is not None and lcg < 0.1 * length and sum(x < -max(0.15 * length, 2) for x in xs) >= min(2, len(xs) / 3):
        aftmost = placed[xs.index(min(xs))]
        yield warning("checks.out_of_hull__origin", aftmost.cell("lcg"), value=min(xs), lcg=lcg)


def out_of_hull(subject: Subject, envelope: Envelope, keys: tuple[str, ...] = _POSITIONS) -> Iterator[Finding]:
    for weight in subject.weights:
        strays = [key for key in keys if (value := weight.position(key)) is not None and not envelope.holds(key, value)]
        if not strays or not weight.mass.weight:
            continue
        mass = weight.mass
        if strays == ["vcg"] and mass.lcg is not None and _fits_swapped(mass, envelope):
            change = effect_of_replacing(subject.total, mass, Mass(mass.weight, mass.vcg, mass.tcg, mass.lcg))
            values = {"name": excerpt(weight.name), "lcg": mass.lcg, "vcg": mass.vcg, "effect": change}
            yield error("checks.columns_swapped__row", weight.cell("vcg"), **values)
        else:
            yield from (_stray(subject, weight, key, envelope) for key in strays)


def _fits_swapped(mass: Mass, envelope: Envelope) -> bool:
    known = envelope.depth is not None
    return known and envelope.holds("lcg", mass.vcg or 0.0) and 0 < (mass.lcg or 0.0) <= 2 * (envelope.depth or 0.0)


def _stray(subject: Subject, weight: Weight, key: str, envelope: Envelope) -> Finding:
    value, (low, high) = weight.position(key) or 0.0, envelope.bounds(key)
    guesses = [value / scale for scale in _SLIPS_OF_SCALE if envelope.holds(key, value / scale)]
    usual = weight.mass.lcg if key in ("aft", "fwd") else getattr(subject.total, key)
    if key in AXES and usual is not None and (rest := subject.total.weight - weight.mass.weight):
        usual = (subject.total.moment(key) - weight.mass.moment(key)) / rest
    hint, change = "", Effect()
    if guesses and abs(value) > 2 * max(-low, high):
        meant = min(guesses, key=lambda guess: abs(log(abs(guess / (usual or 1.0)))))
        hint = " " + say("checks.perhaps", value=meant)
        if key in AXES:
            change = effect_of_replacing(subject.total, weight.mass, replace(weight.mass, sums=None, **{key: meant}))
    elif key in AXES and usual is not None:
        pull = (getattr(subject.total, key) or 0.0) - usual
        hint = " " + say("checks.pull", axis=say(f"layout.{key}"), change=pull)
    values = {"name": excerpt(weight.name), "what": say(f"layout.{key}"), "value": value, "low": low, "high": high}
    return error("checks.out_of_hull", weight.cell(key), hint=Effect(f"{hint}{change}", change.harm), **values)


def outside_own_ends(subject: Subject, envelope: Envelope) -> Iterator[Finding]:
    for weight in subject.weights:
        aft, fwd, lcg = weight.aft, weight.fwd, weight.mass.lcg
        if aft is None or fwd is None or lcg is None or not all(envelope.holds("lcg", x) for x in (aft, fwd, lcg)):
            continue
        if not min(aft, fwd) <= lcg <= max(aft, fwd) and (aft or fwd):
            values = {"name": excerpt(weight.name), "lcg": lcg, "aft": aft, "fwd": fwd}
            yield warning("estimate.lcg_outside_ends", weight.cell("lcg"), **values)
