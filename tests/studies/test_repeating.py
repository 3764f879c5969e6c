"""A batch takes a short way from one ship to the next. Its workbooks must still be those of `calc --set`."""

import random

import openpyxl
import pytest

import lightship
from lightship.studies import batch
from lightship.workbook.writing.calculating import Calculation
from support.books import ROOT, edit, parts, plain_book
from support.libreoffice import differences

KEYS = ("Lpp", "B", "Cb", "stations", "ship_type", "hull.factor")


def barge(tmp_path):
    """With areas, conditions, uncertainties, a name that follows B, and a formula of the user's on our results."""
    headings = ("Item", "Weight", "LCG", "VCG", "Aft", "Fwd", "Factor", "Uncertainty %", "Symbol")
    items = [
        ("Steel", "=Lpp*B", "=Lpp/2", 4, 0, "=Lpp", 1, 5, "hull"),
        ('=IF(B>21,"Wide ramp","Ramp")', "=ROUND(B*5,0)", "=MAX(Lpp-20,B)", "=B/2", None, None, 1, "=B*5"),
    ]
    sheets = {
        "Areas": [("x", "Area", "Area at 2", "Area at 6"), *((x, 140, "=2*B", "=6*B") for x in (0, "=Lpp"))],
        "Deadweight": [("Item", "Weight", "LCG", "VCG", "Aft", "Fwd", "Half %"), ("Cargo", 6000, 50, 5, 25, 75, 50)],
        "Mine": [("=lightship_weight/Lpp", '=IF(Lpp>100,"long","short")')],
    }
    ship = {"ship_type": "coaster", "Lpp": 100, "B": 20, "T": 4, "D": 7, "Cb": 1}
    return plain_book(tmp_path / "barge.xlsx", items, ship, headings, **sheets)


def rows_for(seed, length, beam, count):
    chance = random.Random(seed)
    odd = [
        {"stations": 12},
        {"ship_type": "tug"},
        {"B": "=Lpp/6"},
        {"Cb": ""},
        {"B": -3},
        {"Cb": "full"},
        {"hull.factor": 1.1},
    ]
    rows = [
        {
            "Lpp": round(length * chance.uniform(0.85, 1.15), 2),
            "B": round(beam * chance.uniform(0.9, 1.1), 2),
            "Cb": 0.8,
        }
        for _ in range(count)
    ]
    for n, change in zip(chance.sample(range(count), count // 3), chance.sample(odd, len(odd)), strict=False):
        rows[n] |= change
    return rows


def cells_of(path):
    book = openpyxl.load_workbook(path)
    merges = [sorted(map(str, sheet.merged_cells.ranges)) for sheet in book]
    formats = {(sheet.title, *at): cell.number_format for sheet in book for at, cell in sheet._cells.items()}
    texts = {
        (sheet.title, *at): cell.value
        for sheet in book
        for at, cell in sheet._cells.items()
        if isinstance(cell.value, str)
    }
    return merges, formats, texts, {name: data for name, data in parts(path).items() if "chart" in name}


@pytest.mark.parametrize(
    ("seed", "name", "size", "count"), [(1, None, (100, 20), 21), (2, "templates/coaster.es.xlsx", (85, 13), 6)]
)
def test_a_batch_equals_calc_cell_for_cell(seed, name, size, count, tmp_path, monkeypatch):
    template, rows, repeats = ROOT / name if name else barge(tmp_path), rows_for(seed, *size, count), []
    repeat = Calculation.repeat
    monkeypatch.setattr(Calculation, "repeat", lambda *given: repeats.append(repeat(*given)) or repeats[-1])
    monkeypatch.setattr(batch, "map_in_processes", map)
    lines = [",".join(str(row.get(key, "")) for key in KEYS) for row in rows]
    (table := tmp_path / "ships.csv").write_text("\n".join([",".join(KEYS), *lines]))
    outcomes = batch.Batch(template, table, tmp_path / "out", keep_findings=True).run(lambda *_: None)
    assert sum(repeats) >= 2
    for row, outcome in zip(rows, outcomes, strict=True):
        values, source = {key: value for key, value in row.items() if value != ""}, template
        if factor := values.pop("hull.factor", None):
            source = edit(template, {"Items!G2" if not name else "Partidas!H5": factor}, tmp_path / "typed.xlsx")
        try:
            results = lightship.calculate(source, values=values, output=(alone := tmp_path / f"{outcome.name}.xlsx"))
        except lightship.InputError as refusal:
            assert outcome.path is None and outcome.findings[0].code == refusal.findings[0].code
            continue
        assert [own.message for own in outcome.findings] == [
            own.message for own in results.findings if own.severity != "note"
        ]
        assert differences(outcome.path, alone) == {}
        assert factor or cells_of(outcome.path) == cells_of(alone)
