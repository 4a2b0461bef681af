"""The slicer on the corpus: safety, volume, time spent not printing, and computing time."""
import math
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from harness import REFERENCE, Argument, Bench
from meshes import Points, read_stl, section

AIDS = ("--set", "support=everywhere", "--set", "brim_width=3")

# Seconds not printing of the better of PrusaSlicer 2.5 and CuraEngine 4.13, and our share of it.
PEER_TRAVEL = {"benchy": (374, 0.9), "pair": (322, 0.6), "five": (1582, 0.6),
               "crowd": (2673, 0.6), "kit": (3738, 0.6)}


def faults(report: dict[str, Any]) -> int:
    return report["collisions"] + report["outside"]


def part_volume(gcode: Path) -> float:
    """The plastic fed for the parts, without the purge line, in cubic millimetres."""
    sections = gcode.read_text().split(";TYPE:")
    text = "".join(section for section in sections[1:] if not section.startswith("Custom"))
    fed = sum(map(float, re.findall(r"^G1 [XY].* E([\d.]+)", text, re.MULTILINE)))
    return fed * math.pi / 4 * 1.75 ** 2


def primed_travels(gcode: Path) -> dict[float, list[list[float]]]:
    """By height, the travels of the parts that are made without retracting: x, y, x, y."""
    travels = defaultdict(list)
    at, pulled, scripted = {"X": 0.0, "Y": 0.0, "Z": 0.0}, False, False
    for line in gcode.read_text().splitlines():
        if line.startswith(";TYPE:"):
            scripted = line == ";TYPE:Custom"
        elif line.startswith("G1 "):
            words = {word[0]: float(word[1:]) for word in line.partition(";")[0].split()[1:]}
            to = at | words
            if "E" in words:
                pulled = words["E"] < 0
            elif not pulled and not scripted and words.keys() & {"X", "Y"}:
                travels[to["Z"]].append([at["X"], at["Y"], to["X"], to["Y"]])
            at = to
    return travels


def length_in_air(travel: list[float], starts: Points, ends: Points) -> float:
    """By the winding number along the travel's line, so that overlapping shells are one body."""
    origin, way = complex(*travel[:2]), complex(*travel[2:]) - complex(*travel[:2])
    a, b = ((points[:, 0] + 1j * points[:, 1] - origin) / way for points in (starts, ends))
    crosses = (a.imag > 0) != (b.imag > 0)
    a, b = a[crosses], b[crosses]
    along = a.real + (b - a).real * a.imag / (a - b).imag
    order = np.argsort(along)
    winding = np.cumsum([0, *np.where(a.imag > 0, 1, -1)[order]])
    stretches = np.diff([0, *np.clip(along[order], 0, 1), 1])
    return float(stretches[winding == 0].sum() * abs(way))


def count_dropped_retractions(bench: Bench, name: str, output: Path) -> None:
    """Judges the G-code against the mesh itself. Outlines are only good to 0.0125 mm."""
    mesh = bench.scratch / f"{name}.stl"
    bench.run(bench.shared / "tools/make-plate", bench.shared / f"plates/{name}.txt", mesh)
    bench.plan([mesh], output, "--keep-layout")
    triangles = read_stl(mesh)
    dropped = total = 0
    for z, travels in primed_travels(output).items():
        # A flat face right at the middle of a layer may count for either side.
        cuts = [section(triangles, z - 0.1 + nudge) for nudge in (-1e-4, 1e-4)]
        total += len(travels)
        dropped += sum(all(length_in_air(travel, *cut) > 0.025 for cut in cuts)
                       for travel in travels)
    bench.report(f"{name}: of {total} unretracted travels, those over air", dropped, at_most=0)


def measure_parts(bench: Bench, output: Path) -> None:
    parts = sorted((bench.shared / "corpus/parts").glob("*.stl"))
    errors: dict[str, float] = {}
    failed = 0
    for part in parts:
        volume = bench.lamina("info", part)["parts"][0]["volume_mm3"]
        bench.plan([part], output, "--set", "infill_density=100")
        errors[part.stem] = 100 * (part_volume(output) / volume - 1)
        for options in ((), AIDS):
            bench.plan([part], output, *options)
            failed += faults(bench.replay(output)) > 0
    worst = max(errors, key=lambda name: abs(errors[name]))
    bench.report(f"volume at 100% infill, worst part ({worst})", abs(errors[worst]), "%", at_most=4)
    bench.report("volume at 100% infill, mean error", sum(errors.values()) / len(errors), "%")
    bench.report(f"failed replays of {len(parts)} parts, bare and with supports and brim", failed,
                 at_most=0)


def measure_plate(bench: Bench, name: str, output: Path) -> None:
    peer_s, share = PEER_TRAVEL[name]
    bench.plan(bench.plate(name), output)
    report = bench.replay(output)
    bench.report(f"{name}: not printing", report["travel_s"], "s", at_most=share * peer_s)
    failed, allowed = faults(report), 0
    for strategy in ("auto", "layers", "bands", "objects"):
        folder = bench.scratch / f"{name}-{strategy}"
        folder.mkdir()
        try:
            bench.plan(bench.plate(name), folder / "plate.gcode", "--strategy", strategy, *AIDS)
        except RuntimeError:
            # Only printing one by one can be impossible.
            failed += strategy != "objects"
            continue
        allowed += 1
        for gcode in folder.iterdir():
            failed += faults(bench.replay(gcode))
            gcode.unlink()
    bench.report(f"{name}: faults with supports and brim, {allowed} strategies", failed, at_most=0)


def cpu_time(bench: Bench, output: Path, *options: Argument) -> float:
    return bench.measure(bench.cli, "plan", *bench.plate("benchy"), "-o", output, "--machine",
                         "prusa-mk4", "--settings", REFERENCE, *options).cpu_s


def run(bench: Bench) -> None:
    output = bench.scratch / "quality.gcode"
    bench.report("benchy: processor time", cpu_time(bench, output), "s", at_most=1.4)
    bench.report("benchy: processor time with supports and brim", cpu_time(bench, output, *AIDS), "s")
    measure_parts(bench, output)
    for name in PEER_TRAVEL:
        measure_plate(bench, name, output)
        count_dropped_retractions(bench, name, output)
