"""The order in which a ship's figures can be worked out, and the loops that prevent it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

from lightship.basics.findings import Finding, error
from lightship.basics.spelling import excerpt
from lightship.methods.catalogue import variable
from lightship.ship.model import Amount, Derived, Entry, Ship

_MARGINS_ON = {"lcg": ("lcg_shift",), "vcg": ("vcg_shift",)}


class Plan:
    """`steps` has each node after its `sources`, but for those in `loops`. A typed number is no step."""

    def __init__(self, ship: Ship):
        self.ship = ship
        self.sources: dict[Hashable, Sequence[Hashable]] = {}
        self.loops: list[list[Hashable]] = []
        self.steps: list[Hashable] = []
        self._in_loops: set[Hashable] = set()
        named = (amount for amount in ship.names.values() if isinstance(amount, Derived) and amount.row)
        for start in (*ship.entries, *named):
            if start not in self.sources and not _is_typed(start):
                self._search(start)
        sheet = ship.spreadsheet
        self.roaming = {node for node in self.steps if sheet and sheet.reads_anywhere(node)}
        if late := self.downstream(()):
            self.steps.sort(key=late.__contains__)

    def _sources_of(self, node: Hashable) -> Sequence[Hashable]:
        ship = self.ship
        if isinstance(node, Derived):
            keys = ("weight", "qty", "factor") if node.key == "weight" or not node.row else ()
            if node.row:
                return [node.row[key] for key in keys or (node.key,)]
            on_margins = ("percent", "tonnes", *_MARGINS_ON.get(node.key, ()))
            own = [row[key] for row in ship.items for key in {*keys, node.key}]
            return own + [row[key] for row in ship.margins for key in on_margins]
        if not isinstance(node, Entry) or (node.needs_spreadsheet and not node.broken):
            return ship.spreadsheet.sources(node) if ship.spreadsheet else ()
        if node.broken:
            return ()
        if node.kind == "section_areas":
            return [entry for row in ship.stations for entry in row.entries.values()]
        if node.kind == "accommodation":
            return [row[key] for row in ship.spaces for key in ("amount", "rate", node.key) if key != "weight"]
        if node.kind == "payload":
            allowed = [ship.names["DWT"]] if ship.has("DWT") else [ship.names["displacement"], Derived(None, "weight")]
            return [*allowed, *(row[key] for row in ship.listed_loads for key in ("weight", "qty", "factor"))]
        if node.reads is not None:
            return list(node.reads.values())
        return [ship.names[symbol] for use in node.uses for symbol in sorted(use.symbols())]

    def _search(self, start: Hashable) -> None:
        self.sources[start] = self._sources_of(start)
        path, branches = {start: None}, [iter(self.sources[start])]
        while branches:
            source = next(branches[-1], None)
            if source is None:
                branches.pop()
                self.steps.append(path.popitem()[0])
            elif source in path:
                if source not in self._in_loops and next(reversed(path)) not in self._in_loops:
                    chain = list(path)
                    self.loops.append(chain[chain.index(source) :])
                    self._in_loops.update(self.loops[-1])
            elif source not in self.sources and not _is_typed(source):
                self.sources[source], path[source] = self._sources_of(source), None
                branches.append(iter(self.sources[source]))

    @cached_property
    def side_figures(self) -> set[Entry]:
        """Ends and uncertainties that nothing reads. No figure of a sweep depends on them."""
        read = {source for sources in self.sources.values() for source in sources}
        return {entry for entry in self.ship.entries if entry.key.endswith(("aft", "fwd", "uncertainty"))} - read

    def downstream(self, changed: Iterable[Hashable]) -> set[Hashable]:
        """Those nodes, and all that may depend on them."""
        found = {*changed, *self.roaming}
        while found:
            count = len(found)
            for step in self.steps:
                if not found.isdisjoint(self.sources[step]):
                    found.add(step)
            if not self.loops or len(found) == count:
                break
        return found

    def doubts(self) -> list[Finding]:
        """The spreadsheet's, each naming the figures that it concerns. A symbol that nothing uses is none."""
        ship = self.ship
        unused = {row["value"] for row in ship.particulars if not variable(row.symbol)}

        def affected(node: Hashable) -> list[str]:
            later = self.downstream([node])
            entries = [entry for entry in ship.entries if entry in later and entry not in unused]
            return [entry.cell for entry in sorted(entries, key=lambda entry: entry.part == "ship")]

        return ship.spreadsheet.doubts(affected) if ship.spreadsheet else []

    def circular_references(self) -> list[Finding]:
        """Each loop in the user's terms: their own cells, with the symbols between them."""
        symbols: dict[Amount, str] = {amount: name for name, amount in self.ship.names.items()}
        found = []
        for loop in self.loops:
            start = next((n for n, node in enumerate(loop) if isinstance(node, Entry)), 0)
            steps, cells = list[str](), list[str]()
            for node in loop[start:] + loop[:start]:
                if isinstance(node, Entry | Derived):
                    steps += [symbols[node]] if node in symbols else []
                    label = node.cell if isinstance(node, Entry) else ""
                else:
                    label = self.ship.spreadsheet.label(node) if self.ship.spreadsheet else ""
                steps += filter(None, [label])
                cells += filter(None, [label])
            found.append(error("input.circular_reference", cells[0], loop=excerpt(" → ".join(steps + steps[:1]), 600)))
        return found


def _is_typed(node: Hashable) -> bool:
    return type(node) is Entry and node.kind in ("empty", "number")
