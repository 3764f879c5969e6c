"""Small files that each stand for a kind of fault, with what must hold for them; see tests/data/cases."""

import json

import openpyxl
import pytest

from support.books import DATA, run


def cases(folder):
    lines = (DATA / "cases" / folder / "expected.jsonl").read_text("utf-8").splitlines()
    found = [json.loads(line) for line in lines]
    return [pytest.param(case | {"file": DATA / "cases" / folder / case["file"]}, id=case["file"]) for case in found]


def assert_holds(case, folder):
    output = folder / "out.xlsx"
    said = run(case["command"], case["file"], "-o", output, "--json", *case.get("flags", [])).json
    if "no_cell" in case:
        book = openpyxl.load_workbook(output)
        assert case["no_cell"] not in [cell.value for sheet in book for row in sheet.iter_rows() for cell in row]
    if case.get("tables_match_headings"):
        (sheet,) = (sheet for sheet in openpyxl.load_workbook(output) if sheet.tables)
        for table in sheet.tables.values():
            assert table.column_names == [cell.value for cell in sheet[table.ref][0]]
    alarms = [finding for finding in said["findings"] if finding["severity"] != "note"]
    codes = {finding["code"] for finding in alarms}
    if case.get("or_has") in codes or (case.get("or_warns") and alarms):
        return
    mass = said.get("lightship") or {}
    for key, wanted, room in zip(
        ("weight", "lcg", "vcg"), case.get("lightship", []), (0.002, 0.011, 0.011), strict=False
    ):
        assert mass.get(key) == pytest.approx(wanted, abs=room), key
    assert not (case.get("no_lightship") and mass)
    if case.get("no_errors"):
        assert [f for f in alarms if f["severity"] == "error" or f["code"] == "unconfirmed_lightship"] == []
    cells = {finding["cell"].rpartition("!")[2] for finding in alarms}
    assert set(case.get("has", [])) <= codes
    assert set(case.get("at", [])) <= cells
    assert codes.isdisjoint(case.get("lacks", []))
    assert cells.isdisjoint(case.get("not_at", []))
    assert {name: said["particulars"].get(name) for name in case.get("particulars", {})} == case.get("particulars", {})
    items = [item for table in said.get("tables", []) for item in table["items"]]
    assert "item" not in case or case["item"] in [item.get("name") for item in items]
    assert "largest_area" not in case or max((item.get("area", 0) for item in items), default=0) == case["largest_area"]
