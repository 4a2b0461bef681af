"""Default settings against PrusaSlicer's stock presets, on generated parts: the README's figures."""
import re
from pathlib import Path
from typing import Any

import prusa
from harness import Bench, Cost
from parts import in_rows, sampler, write_plate

NEEDS_CORPUS = False
PLATES = {"one filament": ("prusa-mk4", (1, 1, 1, 1, 1)),
          "four filaments": ("prusa-mk4-mmu3", (1, 2, 3, 4, 1))}


def stated(gcode: Path, label: str) -> float:
    """A figure from the summary at the end of PrusaSlicer's file."""
    found = re.search(rf"^; {re.escape(label)} = (.*)$", gcode.read_text(), re.MULTILINE)
    return float(found[1]) if found else 0


def compare_costs(bench: Bench, name: str, ours: Cost, theirs: Cost) -> None:
    bench.report(f"{name}: processor time, PrusaSlicer's {theirs.cpu_s:.1f} s over our {ours.cpu_s:.2f}",
                 round(theirs.cpu_s / ours.cpu_s, 1), "x", at_least=20)
    bench.report(f"{name}: memory, our {ours.mebibytes:.0f} MiB over its {theirs.mebibytes:.0f}",
                 round(ours.mebibytes / theirs.mebibytes, 2), at_most=0.25)


def compare_jobs(bench: Bench, name: str, machine: str, plan: dict[str, Any], peer: Path) -> None:
    """Both files are timed by Lamina's clock, which is kinder to the peer than its own estimate."""
    checked = bench.lamina("check", peer, "--machine", machine)
    for label, ours, theirs in (
            ("job, s", plan["total_s"], checked["total_s"]),
            ("changes", plan["filament_changes"], checked["filament_changes"]),
            ("filament, g", plan["filament_g"], stated(peer, "total filament used [g]")),
            ("tower, g", plan["waste_g"], stated(peer, "total filament used for wipe tower [g]"))):
        bench.report(f"{name}: {label}", round(ours, 1), at_most=theirs)


def replay_both(bench: Bench, name: str, ours: Path, theirs: Path) -> None:
    mine, peer = (bench.replay(gcode, change_s=19) for gcode in (ours, theirs))
    bench.report(f"{name}: job by the replay, s", mine["total_s"], at_most=peer["total_s"])
    bench.report(f"{name}: collisions and moves outside", mine["collisions"] + mine["outside"], at_most=0)


def run(bench: Bench) -> None:
    ours, theirs = bench.scratch / "ours.gcode", bench.scratch / "theirs.gcode"
    for name, (machine, filaments) in PLATES.items():
        plate = write_plate(bench.scratch / "plate.3mf", in_rows(sampler(filaments)))
        planning = ("plan", plate, "--machine", machine, "-o", ours)
        peer_cost = bench.measure(*prusa.slicing(bench, machine, plate, theirs))
        compare_jobs(bench, name, machine, bench.lamina(*planning), theirs)
        compare_costs(bench, name, bench.measure(bench.cli, *planning, runs=5), peer_cost)
        if bench.corpus:
            replay_both(bench, name, ours, theirs)
