"""The looks of the input sheets."""

from __future__ import annotations

from typing import Any

from lightship.workbook.writing.looks import GREEN, GREY, LINE, NAVY, RED

INPUT_FILL, ASSUMED_FILL = "#FFFBE6", "#FCD9B6"


class Formats:
    def __init__(self, workbook: Any):
        def style(**properties: object) -> Any:
            return workbook.add_format({"font_size": 10, "valign": "vcenter", **properties})

        cell = {"bg_color": INPUT_FILL, "border": 1, "border_color": f"#{LINE}", "text_wrap": True}
        figure = {**cell, "font_color": "#0033AA", "align": "right"}
        self.title = style(bold=True, font_size=16, font_color=f"#{NAVY}")
        self.small_title = style(bold=True, font_color=f"#{NAVY}")
        self.alert = workbook.add_format({"font_color": f"#{RED}"})
        self.banner = style(bold=True, font_size=12, font_color=f"#{GREEN}", indent=1)
        self.section = style(bold=True, font_size=12, font_color=f"#{NAVY}")
        self.paragraph = style(text_wrap=True, valign="top")
        self.hint = style(italic=True, font_color="#555555", text_wrap=True, valign="top")
        self.long_hint = style(italic=True, font_color="#555555")
        self.heading = style(bold=True, font_color="#FFFFFF", bg_color=f"#{NAVY}", text_wrap=True, align="center")
        self.listed = style(bottom=1, bottom_color=f"#{LINE}", text_wrap=True)
        self.words = style(**cell, indent=1)
        self.figure = style(**figure)
        self.assumed = style(**cell | {"bg_color": ASSUMED_FILL})
        # What a formula gives would otherwise show all its digits.
        self.rounded = style(**figure, num_format="0.0##")
        self.result = style(**{**cell, "bg_color": f"#{GREY}"})
        self.copy = style(font_color="#888888", font_size=8, bottom=1, bottom_color=f"#{LINE}", shrink=True)
        self.still_assumed = workbook.add_format({"bg_color": ASSUMED_FILL})
