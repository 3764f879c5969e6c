"""The styles of everything that the engine writes."""

from dataclasses import replace

from lightship.xlsx.styles import Style

NAVY, SLATE, PALE, GREY, LINE, RED, GREEN = "1F4E79", "44546A", "DDE7F0", "F2F2F2", "D0D7DE", "C00000", "1E6B34"
_THREE, _ONE = "#,##0.000", "#,##0.0"

TITLE = Style(bold=True, size=16, colour=NAVY)
SECTION = Style(bold=True, size=12, colour=NAVY, rule=NAVY)
ASIDE = Style(italic=True, size=9, colour="666666", wrap=True)
TEXT = Style()
PARAGRAPH = Style(wrap=True)
FAINT = Style(colour="666666", indent=1, align="left")
HEADING = Style(bold=True, colour="FFFFFF", fill=NAVY, wrap=True)
NUMBER_HEADING = replace(HEADING, align="right")

LABEL = Style(rule=LINE, wrap=True)
FIGURE = Style(_THREE, rule=LINE, align="right")
MOMENT = replace(FIGURE, number_format=_ONE)
ROUGH_FIGURE = replace(FIGURE, number_format="#,##0")
SHARE = replace(FIGURE, number_format="0.0%")
DIFFERENCE = replace(FIGURE, number_format="+0.0%;-0.0%;0.0%")
ANY_NUMBER = Style("#,##0.0####", align="right")
WHOLE = replace(FIGURE, number_format="0", align="left")

TOTAL_LABEL, TOTAL_FIGURE, TOTAL_MOMENT, TOTAL_SHARE = (
    replace(style, bold=True, fill=PALE) for style in (LABEL, FIGURE, MOMENT, SHARE)
)
BLOCK_TITLE = Style(bold=True, fill=PALE)
RESULT_LABEL, RESULT_NUMBER = Style(bold=True), replace(ANY_NUMBER, bold=True)
HEADLINE_LABEL, HEADLINE_FIGURE = (replace(style, size=12) for style in (TOTAL_LABEL, TOTAL_FIGURE))

# The columns added to the input sheets: grey, to look unlike the cells that the user types in.
COLUMN_HEADING = replace(HEADING, fill=SLATE, align="center")
COLUMN_TEXT = Style(fill=GREY, rule=LINE)
COLUMN_FIGURE, COLUMN_MOMENT, COLUMN_SHARE = (replace(style, fill=GREY) for style in (FIGURE, MOMENT, SHARE))
BLOCK_LABEL = replace(TOTAL_LABEL, align="left", indent=1, wrap=False)
COLUMN_WORDS = replace(COLUMN_TEXT, size=8, wrap=True, align="left", indent=1)
COLUMN_ANY = replace(COLUMN_FIGURE, number_format="General")  # LibreOffice passes a format on to what reads the cell
COLUMN_DIFFERENCE = replace(DIFFERENCE, fill=GREY)
COLUMN_NOT_ZERO = replace(COLUMN_FIGURE, number_format=f"{_THREE};-{_THREE};")
SMALL_PRINT = replace(LABEL, size=9, align="left", indent=1)
COLUMN_FINE = replace(COLUMN_FIGURE, number_format="#,##0.0000")

ALERT = Style(bold=True, colour=RED)
STATUS = Style(bold=True, size=9, colour=RED, wrap=True)
CAUTION = Style(colour=RED, wrap=True)
WARNING = replace(CAUTION, bold=True)
CALM = Style(bold=True, colour=GREEN, wrap=True)
ALARM = Style(bold=True, colour="FFFFFF", fill=RED)
OUTDATED = Style(strike=True, colour="999999")
OUTDATED_ROW = Style('"► "General;"► "-General;"► "General;"► "@', bold=True, colour=RED)
REMARKED_ROW = Style('"! "General;"! "-General;"! "General;"! "@', bold=True, colour="9C5700")
UNUSED = Style(colour="999999")
SEVERITY = {
    "error": replace(LABEL, bold=True, colour=RED),
    "warning": replace(LABEL, bold=True, colour="9C5700"),
    "note": LABEL,
}

# A marked cell's colour, pale and dark. They are in no palette, so that a later check knows them for ours.
TINTS = {"error": ("FFC5C9", "B3171D"), "warning": ("FFE797", "8F5B03"), "note": ("D9E9FA", "2B5D93")}
TINTED = {severity: replace(style, fill=TINTS[severity][0], align="center") for severity, style in SEVERITY.items()}
# By the tone of a file's headline.
TO_DO = {
    tone: Style(bold=True, colour=colour, wrap=True, rule=LINE)
    for tone, colour in (("question", NAVY), ("error", RED), ("warning", "9C5700"), ("clear", GREEN), ("plain", SLATE))
}
LINK = replace(LABEL, colour="0B57D0", underline=True)
INSET = replace(LABEL, align="left", indent=1)
CODE = replace(INSET, colour="666666", size=9)
COUNT = replace(WHOLE, align="center")
COLUMN_TITLE = replace(HEADING, align="center")
