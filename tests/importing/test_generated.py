from importing.generator import SLIPS, generate
from importing.sheets import surveyed

CASES = 500


def test_clean_tables_round_trip_with_no_error_or_warning(tmp_path):
    for seed in range(CASES):
        case = generate(seed, tmp_path)
        survey, findings = surveyed(case.path)
        lines = [item.line for item in survey.items]
        read = [(line.name, *(round(line.value(key), 6) for key in ("weight", "lcg", "vcg"))) for line in lines]
        assert read == case.items, seed
        assert [finding for finding in findings if finding.severity != "note"] == [], seed


def test_a_planted_slip_is_found_at_its_cell_and_nearly_always_alone(tmp_path):
    found = alone = 0
    for seed in range(CASES):
        case = generate(CASES + seed, tmp_path, SLIPS[seed % len(SLIPS)])
        findings = [finding for finding in surveyed(case.path)[1] if finding.severity != "note"]
        hit = any(finding.code in case.codes and finding.cell.rpartition("!")[2] in case.cells for finding in findings)
        found, alone = found + hit, alone + (hit and len(findings) == 1)
    print(f"found at the right cell: {found} of {CASES}; as the only finding: {alone}")
    assert alone >= 0.95 * CASES
