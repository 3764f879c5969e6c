"""Whatever is done to a sheet's cells, it is read or refused, and no weight is lost in silence."""

import random

import pytest

from importing.styles import STYLES
from importing.test_styles import written
from lightship.basics.findings import InputError
from lightship.importing.audit.auditing import audit
from lightship.importing.describing import description
from lightship.importing.drafting import Drafter
from lightship.importing.formats.opening import Grid, read_grids
from lightship.importing.recording import imported_workbook
from lightship.importing.survey import survey_grids
from lightship.importing.tables.options import Options
from lightship.language import speaking

ODDITIES = [
    0.0,
    -5.0,
    1e12,
    0.05,
    "1.234",
    "Total",
    "Subtotal",
    "Margen 5 %",
    "KG",
    "Peso",
    "-",
    "?",
    "Lightship",
    True,
]


def damaged(grid, chance):
    values = dict(grid.values)
    for _ in range(chance.randint(1, 5)):
        at, kind = chance.choice(list(grid.values)), chance.random()
        if kind < 0.3:
            values.pop(at, None)
        elif kind < 0.4:
            values = {place: value for place, value in values.items() if place[0] != at[0]}
        elif kind < 0.45:
            values = {place: value for place, value in values.items() if place[1] != at[1]}
        else:
            values[at] = chance.choice(ODDITIES if kind < 0.75 else list(grid.values.values()))
    return Grid(grid.name, values, grid.formulas, grid.merged, all_text=grid.all_text)


def read_damaged(grids, seed, build):
    chance = random.Random(seed)
    with speaking(chance.choice(["en", "es"])):
        try:
            survey = survey_grids([damaged(grid, chance) for grid in grids], Options())
            found, drafter = audit(survey), Drafter(survey)
            draft = drafter.draft(found.findings)
        except InputError as refusal:
            assert refusal.findings[0].code == "no_table"
            return
        assert description(survey)
        assert len(draft.items) == max(len(survey.items), 1)
        if build and survey.items:
            results, _ = imported_workbook(draft, survey, found)
            assert results.lightship.weight == pytest.approx(survey.lightship.weight)


@pytest.mark.parametrize("name", STYLES)
def test_a_damaged_sheet_is_read_or_refused(name, tmp_path):
    grids = read_grids(written(STYLES[name], tmp_path))
    for seed in range(25):
        read_damaged(grids, seed, build=seed == 0)
