"""The slicer on the corpus: safety, volume, time spent not printing, and computing time."""
import math
import re
import resource
from pathlib import Path
from typing import Any

from harness import Argument, Bench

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
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    bench.plan(bench.plate("benchy"), output, *options)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def run(bench: Bench) -> None:
    output = bench.scratch / "quality.gcode"
    bench.report("benchy: processor time", cpu_time(bench, output), "s", at_most=1.4)
    bench.report("benchy: processor time with supports and brim", cpu_time(bench, output, *AIDS), "s")
    measure_parts(bench, output)
    for name in PEER_TRAVEL:
        measure_plate(bench, name, output)
