"""Default settings against PrusaSlicer 2.9 with Prusa's SPEED profile, in one filament and in several."""
import sys
from pathlib import Path

import prusa
import safety_bench
from harness import Bench
from headline_bench import compare_costs

# The peer's seconds.
ONE_FILAMENT = {"five": 9922, "kit": 18000}

# The peer's seconds, changes and grams of tower, each with the share of it that we may take.
SEVERAL = {"colours": ((62541, 0.30), (1043, 1 / 30), (161, 1 / 15)),
           "two-sides": ((22705, 0.45), (318, 1 / 30), (49, 1 / 15)),
           "kit-colours": ((42788, 0.55), (487, 1 / 10), (75, 1 / 8))}


def lay_out(bench: Bench, name: str) -> Path:
    plate = bench.scratch / f"{name}.3mf"
    bench.run(sys.executable, bench.shared / "tools/make-plate", bench.shared / f"plates/{name}.txt",
              plate)
    return plate


def race(bench: Bench, name: str) -> None:
    """Lamina also arranges the plate, which the peer does not."""
    plate, output = lay_out(bench, name), bench.scratch / f"{name}.gcode"
    compare_costs(bench, name, bench.measure(bench.cli, "plan", plate, "-o", output, runs=5),
                  bench.measure(*prusa.slicing(bench, "prusa-mk4", plate, output)))


def judge(bench: Bench, name: str, machine: str) -> dict[str, float]:
    plate, output = lay_out(bench, name), bench.scratch / f"{name}.gcode"
    plan = bench.lamina("plan", plate, "-m", machine, "-o", output)
    replay = bench.replay(output, change_s=19)
    cost = bench.measure(bench.cli, "plan", plate, "-m", machine, "-o", output, runs=3)
    bench.report(f"{name}: plates", len(plan["plates"]), at_most=1)
    bench.report(f"{name}: collisions and moves outside", replay["collisions"] + replay["outside"],
                 at_most=0)
    bench.report(f"{name}: error of the estimate",
                 round(100 * abs(plan["total_s"] / replay["total_s"] - 1), 2), "%", at_most=3)
    bench.report(f"{name}: cold joints", replay["cold_joints"])
    bench.report(f"{name}: planning", round(cost.seconds, 2), "s",
                 at_most=3 if name in SEVERAL else None)
    return replay | {"waste_g": plan["waste_g"]}


def run(bench: Bench) -> None:
    for name in ("benchy", "five", "kit"):
        race(bench, name)
    for name, seconds in ONE_FILAMENT.items():
        bench.report(f"{name}: job", judge(bench, name, "prusa-mk4")["total_s"], "s",
                     at_most=0.95 * seconds)
    for name, targets in SEVERAL.items():
        figures = judge(bench, name, "prusa-mk4-mmu3")
        for key, (peer, share) in zip(("total_s", "filament_changes", "waste_g"), targets):
            bench.report(f"{name}: {key}", figures[key], at_most=round(peer * share, 1))
    safety_bench.replay_plates(bench, "colours")
