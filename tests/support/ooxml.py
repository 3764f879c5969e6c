"""Filling a sheet with Excel's features, and a third party's validator of the Office schemas."""

import base64
import io

from openxml_audit import OpenXmlValidator

PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)


def decorate(book, sheet):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Untouched!$A$1:$A$3", "line": {"color": "red"}})
    sheet.insert_chart("B20", chart)
    sheet.insert_image("B40", "pixel.png", {"image_data": io.BytesIO(PIXEL)})
    sheet.insert_textbox("B45", "A shape")
    sheet.insert_button("B55", {"macro": "hello", "caption": "Press"})
    sheet.write_comment("A1", "A comment")
    sheet.data_validation("B2:B9", {"validate": "decimal", "criteria": ">", "value": -1})
    sheet.conditional_format("B2:B9", {"type": "data_bar", "data_bar_2010": True})
    sheet.add_sparkline("A12", {"range": "Untouched!A1:A3"})
    sheet.set_header("&CMine")
    sheet.set_column("A:AZ", 17, book.add_format({"italic": True}))


def schema_errors(path):
    found = OpenXmlValidator().validate(path).errors
    return [f"{error.part_uri}: {error.description}" for error in found if error.severity.name == "ERROR"]
