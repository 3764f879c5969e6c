"""Score the importer on files with known answers: ``python tools/score_corpus.py [FOLDER...] [--record]``.

With no folder it reads the whole corpus. ``--record`` keeps each file's grade, below which the tests then fail.
"""

from __future__ import annotations

import argparse
import json
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from lightship.api.checking import check_file
from lightship.basics.findings import Finding
from lightship.importing.audit.folding import QUESTIONS
from lightship.importing.tables.options import Options
from lightship.review.checked import Checked

DATA = Path(__file__).parents[1] / "tests" / "data"
RECORD = DATA / "corpus" / "grades.json"
# From the best to the worst.
OUTCOMES = ("right", "right, asked", "wrong, asked", "not found", "wrong, unconfirmed", "invented", "wrong, confirmed")
_WEIGHT_ROOM, _CENTRE_ROOM = 1e-3, 0.02  # of the weight, and m
_NO_LIGHTSHIP = ("no_lightship", "only_deadweight", "only_areas", "no_table")
_CODES_OF_SLIP = {
    "total": ("total_mismatch", "summary_differs", "counted_once", "row_left_out", "table_left_out"),
    "moment": ("moment_mismatch", "total_mismatch", "typed_over_formula"),
    "centre": ("centre_mismatch", "out_of_hull", "margin_dilutes_centre", "summary_differs"),
    "unit": ("kg_for_t", "out_of_hull"),
    "swapped": ("columns_swapped", "centre_mismatch", "out_of_hull"),
    "margin": ("total_mismatch", "margin_dilutes_centre", "quantity_twice"),
    "duplicate": ("duplicate_item", "total_mismatch"),
    "missing_centre": ("missing_centre",),
    "other": ("summary_differs", "total_mismatch", "typed_over_formula"),
    "text_number": ("number_as_text", "not_a_number"),
}
Case = dict[str, Any]


class Grade(NamedTuple):
    outcome: str
    true_alarms: int
    false_alarms: int
    slips_missed: int
    confirmed: bool = False  # and right

    def is_worse_than(self, other: Grade) -> bool:
        slid = OUTCOMES.index(self.outcome) > OUTCOMES.index(other.outcome)
        says_less = self.slips_missed > other.slips_missed or self.confirmed < other.confirmed
        return slid or says_less or self.false_alarms > other.false_alarms


def cases(folders: list[Path] | None = None) -> dict[str, Case]:
    """By folder and name, each file whose lightship is known, or known to be absent."""
    everything = [*sorted((DATA / "corpus").glob("*/")), DATA / "cases" / "imports", DATA / "cases" / "reading"]
    return {
        f"{folder.name}/{case['file']}": case | {"path": folder / case["file"]}
        for folder in folders or everything
        for case in map(json.loads, (folder / "expected.jsonl").read_text("utf-8").splitlines())
        if case.keys() & {"lightship", "no_lightship", "partial"} and not case.get("flags")
    }


def _outcome(case: Case, checked: Checked) -> str:
    mass, codes = checked.lightship, {own.code for own in checked.findings if own.severity != "note"}
    asked = not codes.isdisjoint(QUESTIONS)
    if case.get("no_lightship") or mass is None:
        return "invented" if mass else "right" if case.get("no_lightship") else "not found"
    weight, *centres = case.get("lightship") or [case["partial"]]
    pairs = zip((mass.lcg, mass.vcg), centres, strict=False)
    is_placed = all(meant is None or (own is not None and abs(own - meant) <= _CENTRE_ROOM) for own, meant in pairs)
    is_named = "partial" not in case or "partial_lightship" in codes or asked
    if abs(mass.weight - weight) <= _WEIGHT_ROOM * weight and is_placed and is_named:
        return "right, asked" if asked else "right"
    if checked.reading and checked.reading.confirmed:
        return "wrong, confirmed"
    return "wrong, asked" if asked else "wrong, unconfirmed"


def _tells_of(finding: Finding, slip: Case) -> bool:
    is_there = finding.cell.replace("'", "") == slip["where"] or f'"{slip["where"]}"' in finding.message
    return is_there or finding.code in _CODES_OF_SLIP.get(slip["kind"], ())


def _is_true(finding: Finding, case: Case) -> bool:
    centres = [*case.get("lightship", []), None, None, None][1:3]
    if finding.code == "missing_centre" and None in centres and not case.get("no_lightship"):
        return True
    if finding.code == "partial_lightship":
        return "partial" in case
    return any(_tells_of(finding, slip) for slip in case.get("slips", ()))


def graded(case: Case) -> tuple[Grade, float, list[str]]:
    """Its grade, the seconds that it took, and what was said of it. Alarms count where the slips are listed."""
    start, checked = time.process_time(), check_file(case["path"], Options())
    said = [own for own in checked.findings if own.severity != "note"]
    alarms = [own for own in said if own.code not in (*QUESTIONS, *_NO_LIGHTSHIP) and "slips" in case]
    true = sum(_is_true(own, case) for own in alarms)
    missed = sum(not any(_tells_of(own, slip) for own in alarms) for slip in case.get("slips", ()))
    lines = [f"read {checked.lightship}", *(f"{own.severity} {own.code} {own.cell}: {own.message}" for own in said)]
    outcome = _outcome(case, checked)
    confirmed = outcome == "right" and bool(checked.reading and checked.reading.confirmed)
    return Grade(outcome, true, len(alarms) - true, missed, confirmed), time.process_time() - start, lines


def summary(grades: list[Grade]) -> str:
    counts = Counter(grade.outcome for grade in grades)
    true, false, missed = (sum(grade[n] for grade in grades) for n in (1, 2, 3))  # type: ignore[misc]
    rows = [("Files", len(grades)), *((outcome.capitalize(), counts[outcome]) for outcome in OUTCOMES)]
    rows += [("True errors and warnings", true), ("Other errors and warnings", false), ("Slips missed", missed)]
    return "\n".join(["| | Count |", "| --- | --- |", *(f"| {name} | {count} |" for name, count in rows)])


def recorded() -> dict[str, Grade]:
    return {name: Grade(*grade) for name, grade in json.loads(RECORD.read_text("utf-8")).items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--record", action="store_true")
    parser.add_argument("--show", action="store_true", help="list each file that is not read perfectly")
    arguments = parser.parse_args()
    found, before = cases(arguments.folders), recorded()
    with ProcessPoolExecutor(2) as pool:
        results = dict(zip(found, pool.map(graded, found.values()), strict=True))
    worse = {name for name, (grade, _, _) in results.items() if name in before and grade.is_worse_than(before[name])}
    for name, (grade, _, lines) in results.items():
        is_worse = name in worse
        if is_worse or (arguments.show and grade.is_worse_than(Grade("right", 0, 0, 0))):
            meant = found[name].get("lightship") or found[name].get("partial")
            print(f"{'WORSE ' * is_worse}{name}: {tuple(grade)}, meant {meant}", *lines, sep="\n    ")
    print(summary([grade for grade, _, _ in results.values()]))
    print("Slowest: {:.1f} s, {}".format(*max((seconds, name) for name, (_, seconds, _) in results.items())))
    if arguments.record:
        grades = sorted((before | {name: grade for name, (grade, _, _) in results.items()}).items())
        entries = (f"{json.dumps(name)}: {json.dumps(grade)}" for name, grade in grades)
        RECORD.write_text("{\n" + ",\n".join(entries) + "\n}\n", "utf-8")
    return 1 if worse and not arguments.record else 0


if __name__ == "__main__":
    raise SystemExit(main())
