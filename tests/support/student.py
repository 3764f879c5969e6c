"""A student who edits a Spanish template at random, and who keeps apart a note of the ship that they mean.

The note becomes a plain workbook, which has none of the template's formulas: `calc` on that is the right answer.
"""

import random
import re

import openpyxl

from support.office import HEADING_ROW, as_typed

WEIGHTS = ["chimenea", "tuberias_casco", "navegacion", "funnel", "Gobierno", "acero_osorio", "pintura"]
STEELS = ["acero_watson", "acero_harvald_jensen", "watson_steel", "acero_murray"]
TYPES = ["tanker", "Granelero", "general_cargo", "reefer"]
SHEETS = ("Buque", "Partidas", "Áreas", "Habilitación", "Peso muerto", "Márgenes", "Buques base")
# What goes with a template's guess, by the guess's column.
GOES_WITH = {"Peso": ("Factor", "Incertidumbre %"), "XG": ("Popa", "Proa")}
_TIED = re.compile(r'=IF\(IFERROR\(.+,FALSE\),(.+),""\)')
SCREEN = 1280  # pixels


def _meant(content):
    tied = _TIED.fullmatch(content) if isinstance(content, str) else None
    return f"={tied[1]}" if tied else content


class Student:
    def __init__(self, office, book, seed):
        self.office, self.random, self._serial = office, random.Random(seed), 0
        self._template = openpyxl.load_workbook(book)
        self.ship = {name: self._rows(self._template[name]) for name in SHEETS}
        self._guesses = {row["Partida"]: dict(row) for row in self.ship["Partidas"]}

    def _rows(self, sheet):
        headings, *rows = sheet.iter_rows(min_row=HEADING_ROW, values_only=True)
        own = {
            n: text.split(" (")[0] for n, text in enumerate(headings) if not re.search("→|plantilla|Nota|Otra", text)
        }
        return [{text: _meant(row[n]) for n, text in own.items()} for row in rows if row[0] is not None]

    def write_meant(self, path):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in ((name, rows) for name, rows in self.ship.items() if rows):
            sheet, headings = book.create_sheet(name), list({heading: 0 for row in rows for heading in row})
            for values in (headings, *([row.get(heading) for heading in headings] for row in rows)):
                sheet.append(values)
        book.save(path)
        return path

    def _name(self, word):
        self._serial += 1
        return f"{word} {self._serial}"

    def _number(self, low, high):
        return round(self.random.uniform(low, high), 2)

    def _change(self, sheet, row, contents, typed=None):
        self.office.fill(sheet, next(iter(row.values())), typed or contents)
        self._note(row, contents)

    def _note(self, row, contents):
        row |= contents
        guesses = self._guesses.get(row.get("Partida"), {})
        for heading in contents.keys() & GOES_WITH.keys() & guesses.keys():
            row |= {own: guesses[own] if row[heading] == guesses[heading] else None for own in GOES_WITH[heading]}

    def _add(self, sheet, contents, typed=None):
        self.office.fill(sheet, "", typed or contents)
        self.ship[sheet].append(contents)

    def _item(self, sheet="Partidas"):
        """One that no other reads."""
        return self.random.choice([row for row in self.ship[sheet] if not row.get("Símbolo")])

    def _hull(self):
        return next(row for row in self.ship["Partidas"] if row.get("Símbolo") == "casco")

    def _group(self):
        return self._item()["Grupo"]

    def _give(self, symbol, value):
        self._change("Buque", next(row for row in self.ship["Buque"] if row["Símbolo"] == symbol), {"Valor": value})

    def _delete(self, sheet, row):
        self.office.do("delete_row", sheet, self.office.row_of(sheet, next(iter(row.values()))))
        self.ship[sheet].remove(row)

    def _columns_on_screen(self, sheet):
        widths = {
            n: own.width
            for own in self._template[sheet].column_dimensions.values()
            for n in range(own.min, own.max + 1)
        }
        zoom = self._template[sheet].sheet_view.zoomScale / 100
        return max(n for n in range(1, 30) if sum(7 * widths[k] + 5 for k in range(1, n + 1)) <= SCREEN / zoom)

    def _sort(self, sheet, right):
        top, left, bottom, widest = self.office.do("filter_area", sheet)
        area, column = (top, left, bottom, right or widest), self.random.choice([1, 2])
        self.office.do("sort", sheet, area, column, self.random.random() < 0.5)

    def change_type(self):
        self._give("tipo_de_buque", self.random.choice(TYPES))

    def change_particular(self):
        self._give(*self.random.choice([("Lpp", self._number(170, 200)), ("B", self._number(28, 34))]))

    def fill_or_empty_a_value(self):
        choices = {"DWT": 40000, "k_watson": 0.034, "superficie_mojada": 9000, "numeral_watson": 9500, "bulbo": 1}
        for symbol in self.random.sample(sorted(choices), 3):
            self._give(symbol, self.random.choice([choices[symbol], choices[symbol], None]))

    def type_over_displacement(self):
        self._give("desplazamiento", self.random.choice([self._number(50000, 60000), "desplazamiento_bloque"]))

    def choose_method(self):
        self._change("Partidas", self._item(), {"Peso": self.random.choice(WEIGHTS)})

    def choose_steel(self):
        self._change("Partidas", self._hull(), {"Peso": self.random.choice(STEELS)})

    def type_own_steel(self):
        self._change("Partidas", self._hull(), {"Peso": self._number(7000, 9000)})

    def type_spanish_formula(self):
        self._change("Partidas", self._item(), {"Peso": "=0.1*manga", "XG": "=casco_xg"})

    def add_item(self):
        name = self._name(self.random.choice(["Sumideros", "Grúa"]))
        contents = {"Partida": name, "Grupo": self._group(), "Peso": self._number(5, 50), "Cantidad": 2}
        ends = self.random.choice([{}, {"XG": 60, "Popa": 50, "Proa": self._number(61, 120)}, {"XG": 30, "KG": 9}])
        self._add("Partidas", contents | ends)

    def paste_a_block(self):
        """Weight, LCG and VCG, into the three columns that the student sees from Weight on."""
        columns = self.office.headings("Partidas")
        seen = [n for n in sorted(columns.values()) if n >= columns["Peso"]][:3]
        first, cells = self.random.randrange(HEADING_ROW + 1, 15), []
        for number, shown in enumerate(self.office.do("values", "Partidas")[first - 1 : first + 3], first):
            for row in (row for row in self.ship["Partidas"] if row["Partida"] == shown[0]):
                block = {"Peso": self._number(5, 500), "XG": self._number(10, 150), "KG": self._number(5, 20)}
                block["Peso"] *= 30 if row is self._hull() else 1
                cells += [(number, column, as_typed(own)) for column, own in zip(seen, block.values(), strict=True)]
                self._note(row, block)
        self.office.do("type", "Partidas", cells)

    def cut_a_row_and_paste_it_lower(self):
        sheet = self.random.choice(["Partidas", "Partidas", "Peso muerto"])
        row = self.office.row_of(sheet, self.random.choice(self.ship[sheet])["Partida"])
        free = [n for n, own in enumerate(self.office.do("values", sheet), 1) if n > HEADING_ROW and own[0] == ""]
        self.office.do("cut_and_paste", sheet, (row, 1, row, self.office.headings(sheet)["Nota"]), free[-2], 1)

    def sort_with_the_filter(self):
        self._sort(self.random.choice(["Partidas", "Peso muerto"]), None)

    def sort_what_is_on_screen(self):
        self._sort("Partidas", self._columns_on_screen("Partidas"))

    def delete_item(self):
        self._delete("Partidas", self._item())

    def move_to_group(self):
        self._change("Partidas", self._item(), {"Grupo": self._group().upper()})

    def type_an_area_curve(self):
        count = self.random.choice([5, 21, 101])
        stations = [(round(175 * n / (count - 1), 3), self._number(100, 500)) for n in range(count)]
        rows = [*stations, *[(None, None)] * (len(self.ship["Áreas"]) - count)]
        cells = [(n, k + 1, as_typed(row[k])) for n, row in enumerate(rows, HEADING_ROW + 1) for k in (0, 1)]
        self.office.do("type", "Áreas", cells)
        self.ship["Áreas"] = [{"x": x, "Área": area} for x, area in stations]
        self._change("Partidas", self._hull(), {"XG": "curva_de_areas"})

    def add_a_space(self):
        contents = {"Espacio": self._name("Local"), "Cubierta": self.random.choice("AB"), "Tipo": "Cocina"}
        self._add("Habilitación", contents | {"Cantidad": self._number(20, 900), "XG": 20, "KG": self._number(20, 30)})
        self._change("Partidas", self._item(), dict.fromkeys(("Peso", "XG", "KG"), "habilitacion"))

    def add_a_load(self):
        self._add("Peso muerto", {"Partida": self._name("Lastre"), "Peso": self._number(50, 900), "XG": 90, "KG": 2})

    def change_a_condition(self):
        percent = self.random.randrange(2, 100)
        typed = self.random.choice([percent, f"{percent}%"])
        self._change("Peso muerto", self._item("Peso muerto"), {"Llegada %": percent}, {"Llegada %": typed})

    def add_a_condition(self):
        if column := self.office.headings("Peso muerto").get("Otra 1 %"):
            self.office.do("type", "Peso muerto", [(HEADING_ROW, column, "Media carga %")])
        self._change("Peso muerto", self._item("Peso muerto"), {"Media carga %": 50})

    def add_a_margin(self):
        target, percent = self.random.choice(["Rosca", self._group()]), self.random.randrange(2, 9)
        contents = {"Se aplica a": target, "Peso %": percent, "Corrimiento XG": self._number(-1, 1)}
        contents |= {"Peso t": 10, "Corrimiento KG": "margen_kg_watson"}
        self._add("Márgenes", contents, contents | {"Peso %": f"{percent}%"})

    def add_a_sister(self):
        self._add("Buques base", {"Buque": self._name("Base"), "Peso en rosca": self._number(9000, 12000)})

    def live_edits(self):
        return [
            *(self.change_type, self.change_particular, self.fill_or_empty_a_value, self.type_over_displacement),
            *(self.choose_method, self.choose_steel, self.type_own_steel, self.type_spanish_formula, self.add_item),
            *(self.paste_a_block, self.cut_a_row_and_paste_it_lower, self.sort_with_the_filter, self.delete_item),
            *(self.sort_what_is_on_screen, self.move_to_group, self.type_an_area_curve, self.add_a_space),
            *(self.add_a_load, self.change_a_condition, self.add_a_condition, self.add_a_margin, self.add_a_sister),
        ]
