"""A user's hands in a running LibreOffice. Run by a Python that has `uno`, with the pipe's name as its argument.

Each line of its input is a JSON list: a method of `Hands` and its arguments. Rows and columns count from 1.
"""

import json
import os
import sys
import time
from contextlib import suppress
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.table import TableSortField


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connected(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("LibreOffice did not start")


class Hands:
    def __init__(self, desktop):
        self.desktop, self.document = desktop, None

    def _range(self, sheet, top, left, bottom, right):
        return self.document.Sheets.getByName(sheet).getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)

    def open(self, path):
        if self.document:
            self.document.close(True)
        self.document = self.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, properties(Hidden=True))

    def save(self, path):
        self.document.storeToURL(Path(path).as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))

    def values(self, sheet):
        """An error is None."""
        cursor = self.document.Sheets.getByName(sheet).createCursor()
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        return self._range(sheet, 1, 1, end.EndRow + 1, end.EndColumn + 1).DataArray

    def visible_columns(self, sheet, count):
        columns = self.document.Sheets.getByName(sheet).Columns
        return [n + 1 for n in range(count) if columns.getByIndex(n).IsVisible]

    def type(self, sheet, cells):
        """Each is a row, a column, and text as from the keyboard: "6%" becomes a percentage."""
        self.document.enableAutomaticCalculation(len(cells) == 1)  # as in a paste, which calculates once
        for row, column, text in cells:
            self._range(sheet, row, column, row, column).getCellByPosition(0, 0).FormulaLocal = text
        self.document.enableAutomaticCalculation(True)

    def sort(self, sheet, area, column, ascending):
        field = TableSortField(Field=column - area[1], IsAscending=ascending)
        fields = uno.Any("[]com.sun.star.table.TableSortField", (field,))
        self._range(sheet, *area).sort(properties(SortFields=fields, ContainsHeader=False))

    def filter_area(self, sheet):
        """What the arrows in the headings sort, under the headings."""
        index = self.document.Sheets.getByName(sheet).RangeAddress.Sheet
        area = self.document.getPropertyValue("UnnamedDatabaseRanges").getByTable(index).DataArea
        return area.StartRow + 2, area.StartColumn + 1, area.EndRow + 1, area.EndColumn + 1

    def cut_and_paste(self, sheet, area, row, column):
        target = self._range(sheet, row, column, row, column).getCellByPosition(0, 0).CellAddress
        self.document.Sheets.getByName(sheet).moveRange(target, self._range(sheet, *area).RangeAddress)

    def insert_row(self, sheet, row):
        self.document.Sheets.getByName(sheet).Rows.insertByIndex(row - 1, 1)

    def delete_row(self, sheet, row):
        self.document.Sheets.getByName(sheet).Rows.removeByIndex(row - 1, 1)


if __name__ == "__main__":
    hands = Hands(connected(sys.argv[1]))
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        print(json.dumps(getattr(hands, name)(*arguments)), flush=True)
    with suppress(DisposedException):
        hands.desktop.terminate()
    os._exit(0)  # the bridge may crash in a normal exit, once LibreOffice has gone
