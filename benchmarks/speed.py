"""Times Lightship beside LibreOffice and its second release: ``python benchmarks/speed.py``.

Needs Linux or macOS, LibreOffice and git. Name parts to run only those.
"""

from __future__ import annotations

import compileall
import os
import platform
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from lightship.workbook.building.builder import build_workbook
from lightship.workbook.building.sources import example

ROOT = Path(__file__).parents[1]
TANKER = ROOT / "workbooks" / "tanker.xlsx"
LIGHTSHIP = [sys.executable, "-m", "lightship"]
REPEATS = 5
RELEASE = "4181b94"

sys.path.append(str(ROOT / "tests"))
from support.libreoffice import recalculating_command  # noqa: E402

SWEEP = """
import sys, time, numpy, pandas, lightship
vary = {"Lpp": numpy.linspace(250, 300, int(sys.argv[2]) // 100), "B": numpy.linspace(44, 52, 100)}
start = time.perf_counter()
count = len(lightship.sweep(sys.argv[1], vary))
open(sys.argv[3], "w").write(str(count / (time.perf_counter() - start)))
"""


@dataclass
class Cost:
    seconds: float
    megabytes: float  # of the largest single process


def measure(command: list[object], statuses: tuple[int, ...] = (0,)) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in statuses:
        raise SystemExit(f"failed: {command}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def typical(command: list[object], repeats: int = REPEATS, before: Callable[[], object] = object) -> Cost:
    """The median, after one run to warm the caches and LibreOffice's profile."""
    costs = []
    for _ in range(repeats + 1):
        before()
        costs.append(measure(command))
    return Cost(median(cost.seconds for cost in costs[1:]), max(cost.megabytes for cost in costs))


def report(work: str, figures: str, holds: bool) -> None:
    print(f"| {work} | {figures} | {'yes' if holds else 'NO'} |", flush=True)


def _report_ratio(work: str, ours: Cost, other: Cost, least: float) -> None:
    ratio = other.seconds / ours.seconds
    report(work, f"{ours.seconds:.2f} s against {other.seconds:.2f} s: {ratio:.1f} times", ratio >= least)


def libreoffice(folder: Path, *files: Path) -> list[object]:
    return [*recalculating_command(folder / "profile"), "--convert-to", "xlsx", "--outdir", folder / "saved", *files]


def released_python(folder: Path) -> list[object]:
    """This Python, with that release ahead of our own package on its path."""
    subprocess.run(["git", "-C", ROOT, "archive", "-o", folder / "released.tar", RELEASE], check=True)
    shutil.unpack_archive(folder / "released.tar", folder / "released")
    compileall.compile_dir(folder / "released" / "engine", quiet=1)
    return ["env", f"PYTHONPATH={folder / 'released' / 'engine'}", sys.executable]


def calc(folder: Path) -> None:
    output = folder / "out.xlsx"
    ours = typical([*LIGHTSHIP, "calc", TANKER, "-o", output, "--set", "B=50"], before=lambda: output.unlink(True))
    office = typical(libreoffice(folder, TANKER))
    _report_ratio("`calc` of the tanker: 4 times LibreOffice", ours, office, 4)
    report("`calc` of the tanker: under 100 MB", f"{ours.megabytes:.0f} MB", ours.megabytes < 100)


def _batch(folder: Path, count: int) -> Cost:
    sizes = random.Random(count)
    rows = (f"ship{n},{sizes.uniform(250, 300):.2f},{sizes.uniform(44, 52):.2f}\n" for n in range(count))
    (folder / "ships.csv").write_text("name,Lpp,B\n" + "".join(rows))
    return measure([*LIGHTSHIP, "batch", TANKER, folder / "ships.csv", "-o", folder / str(count)])


def batch(folder: Path) -> None:
    measure(libreoffice(folder, TANKER))
    for count, least in ((40, 15), (200, 20)):
        ours = _batch(folder, count)
        office = measure(libreoffice(folder, *sorted((folder / str(count)).glob("ship*.xlsx"))))
        assert len(list((folder / "saved").glob("ship*.xlsx"))) == count
        _report_ratio(f"`batch` of {count} tankers: {least} times LibreOffice", ours, office, least)
    large = _batch(folder, 2000)
    figures = f"{ours.megabytes:.0f} MB for 200, {large.megabytes:.0f} MB for 2,000"
    report("`batch`: memory flat up to 2,000 (within a quarter)", figures, large.megabytes < 1.25 * ours.megabytes)


def sweep(folder: Path) -> None:
    released, rates = released_python(folder), []
    for python, book in (([sys.executable], TANKER), (released, folder / "released/workbooks/tanker.xlsx")):
        runs = []
        for _ in range(REPEATS):
            cost = measure([*python, "-W", "ignore", "-c", SWEEP, book, 100_000, folder / "rate"])
            runs.append(float((folder / "rate").read_text()))
        rates.append((median(runs), cost.megabytes))
    (rate, megabytes), (other, _) = rates
    figures = f"{rate:.0f} against {other:.0f} designs a second: {rate / other:.2f} times"
    report("`lightship.sweep` of 100,000 tankers: no slower than that release", figures, rate >= other)
    report("That sweep: under 500 MB", f"{megabytes:.0f} MB", megabytes < 500)


def long_list(count: int) -> bytes:
    """The tanker with constructed items: a quarter each of numbers, formulas, methods and items with ends."""
    draft, sizes = example("tanker"), random.Random(count)
    for n in range(count - len(draft.items)):
        x, size = round(sizes.uniform(20, 250), 2), round(sizes.uniform(1, 5), 4)
        weights = size, f"={size}*Lpp/276", f"fixed_propeller(propeller_diameter={size})", size
        row = {"name": f"Part {n}", "group": f"Group {n % 8}", "weight": weights[n % 4], "lcg": x, "vcg": size * 4}
        draft.items.append({**row, **({"aft": x - 5, "fwd": x + 6} if n % 4 == 3 else {})})
    return build_workbook(draft)


def items(folder: Path) -> None:
    costs = []
    for count in (1000, 10_000):
        book, output = folder / f"{count}.xlsx", folder / "out.xlsx"
        book.write_bytes(long_list(count))
        measure([*LIGHTSHIP, "calc", book])  # a calculated workbook is the larger input
        costs.append(typical([*LIGHTSHIP, "calc", book, "-o", output, "--set", "B=50"], 3))
    small, large = costs
    ratio = large.seconds / small.seconds
    figures = f"{small.seconds:.1f} s and {large.seconds:.1f} s: {ratio:.1f} times"
    report("`calc` of 1,000 and 10,000 items: at most 12 times the time", figures, ratio <= 12)
    released, theirs = [*released_python(folder), "-m", "lightship"], folder / "theirs.xlsx"
    theirs.write_bytes(long_list(10_000))
    measure([*released, "calc", theirs])
    other = typical([*released, "calc", theirs, "-o", output, "--set", "B=50"], 3)
    _report_ratio(f"`calc` of 10,000 items, in {large.megabytes:.0f} MB: no slower than that release", large, other, 1)


def text(folder: Path) -> None:
    """A report copied from a PDF, one cell to a line."""
    cells = ["Peso (t)", "12,5", "XG", "3,2", "Texto del informe", "KG", "7", "Total", "15", "Acero"]
    (folder / "report.txt").write_text("\n".join(cells * 4000), encoding="utf-8")
    cost = measure([*LIGHTSHIP, "check", folder / "report.txt"], statuses=(0, 1, 2))
    report("`check` of 40,000 lines of one cell each: under 6.5 s", f"{cost.seconds:.1f} s", cost.seconds < 6.5)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (calc, batch, sweep, items, text)}
    if not shutil.which("soffice"):
        raise SystemExit("LibreOffice (soffice) is needed.")
    compileall.compile_dir(ROOT / "engine", quiet=1)  # as an install does
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Target | Measured | Holds |\n| --- | --- | --- |")
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
