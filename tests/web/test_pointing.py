"""Files of the corpus that ask, each settled in a different way. The right figures are the corpus's own."""

from playwright.sync_api import expect

from support.books import DATA


def opened(visit, name):
    visit.choose("files", DATA / name)
    expect(visit.page.locator("#headline")).to_have_class("to-do question")
    assert " --" not in visit.page.locator("main").inner_text()
    visit.sees("#verdict", visit.words("review.asking"))


def is_settled(visit, weight):
    expect(visit.page.locator(".question.box")).to_have_count(0)
    visit.weighs(weight)


def test_by_candidate(visit):
    opened(visit, "corpus/offices/alargamiento_ferry_estudio_de_pesos.xlsx")
    visit.click_on("web.use", weight=1646.8)
    is_settled(visit, "1646.800")
    expect(visit.page.locator("#verdict")).to_have_text(visit.words("review.told"))


def test_by_columns(visit):
    opened(visit, "corpus/archives/lettskip_bronnbaat.xlsx")
    visit.page.select_option("[name=unit-B]", "kg")
    visit.click_on("web.use_columns")
    visit.weighs("1.764")
    visit.page.select_option("[name=holds-C]", "weight")
    visit.click_on("web.use_columns")
    visit.sees("[role=alert]", visit.words("web.bad_option__twice", name=visit.words("web.holds_weight")))
    visit.page.select_option("[name=unit-B]", "t")
    visit.page.select_option("[name=from]", "midships")
    visit.click_on("web.use_columns")
    is_settled(visit, "1764.000")
    visit.sees(".list tbody tr:last-child", visit.figure("30.733"))


def test_by_corners(visit):
    sheet = "drague_devis_de_poids"
    opened(visit, f"corpus/finals/{sheet}.docx")
    visit.point_at(sheet, "A21", "web.first_corner")
    visit.point_at(sheet, "D22")
    visit.sees("#menu", "A21:D22")
    visit.click_on("web.make_table", "#menu")
    is_settled(visit, "1757.400")


def test_by_tables(visit):
    opened(visit, "cases/imports/similar_groups.csv")
    visit.click_on("web.use_table", "[data-table='1']")
    visit.weighs("34.000")
    visit.click_on("web.add_table", "[data-table='2']")
    visit.weighs("55.300")
    visit.click_on("web.add_table", "[data-table='3']")
    is_settled(visit, "76.300")


def test_by_cell(visit):
    opened(visit, "corpus/finals/granelero_memoria_pesos.xlsx")
    visit.point_at("Desglose", "B14", "web.make_lightship")
    is_settled(visit, "8243.946")


def test_by_keyboard_and_the_mended_file_keeps_the_answer(visit, tmp_path):
    rows = ["Item,Weight (t)", "Hull steel,600", "Main engine,90", "Outfit,110", "Oranges,1000", "Total,1750"]
    (path := tmp_path / "ship.csv").write_text("\n".join(rows))
    page = visit.page
    visit.choose("files", path)
    visit.weighs("1800.000")
    visit.tab_to(page.locator("[data-at=A1]"))
    for key in ["ArrowDown"] * 4 + ["ArrowRight", "Enter"]:
        page.keyboard.press(key)
    visit.sees("#menu", "B5")
    visit.press("button", "web.make_load")
    visit.weighs("800.000")
    expect(page.locator("[data-role=load] td:focus")).to_have_text("1000")

    path.write_text("\n".join([*rows[:2], "Paint,20", *rows[2:-1], "Total,1820"]))
    page.set_input_files("#mended input", path)
    visit.press("button", "web.mended_button")
    visit.weighs("820.000")
    visit.sees("#cured", visit.words("web.cured", count=1))
    expect(page.locator("#cured")).to_contain_text(visit.words("web.answers_kept", count=1))


def test_by_typing_what_a_remark_says(visit):
    visit.choose("files", DATA / "doubtful/atunero_memoria.docx")
    visit.point_at("atunero_memoria", "A17", "web.make_item")
    visit.sees("[role=alert]", "A17")
    visit.weighs("1722.900")
    visit.point_at("atunero_memoria", "A17")
    visit.page.get_by_label(visit.words("web.change_weight")).fill(visit.figure("69.9"))
    visit.sees("#menu", "A17")
    visit.click_on("web.apply_weight", "#menu")
    visit.weighs("1792.800")
