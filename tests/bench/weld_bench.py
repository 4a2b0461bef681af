"""Welding: whole parts against the clock and LinuxCNC, and the promises on random polygons."""
import os
import re
import subprocess
from pathlib import Path

from harness import Argument, Bench

PARTS = ("gear-large", "fandisk", "l-bracket", "vase")
PATTERNS = ("auto", "zigzag", "contour")
MODELS = ("sinusoid", "tangent")
RESULT = re.compile(r"pattern (\d) model (\d) polygons (\d+) coverage (\S+) density (\S+) (\S+)")


def linuxcnc_accepts(program: Path, scratch: Path) -> bool:
    tools = scratch / "tool.tbl"
    tools.write_text("T1 P1 D6 Z0\n")
    done = subprocess.run(["rs274", "-g", "-t", tools, program, scratch / "calls.txt"],
                          env={**os.environ, "HOME": str(scratch)}, stdin=subprocess.DEVNULL,
                          capture_output=True, check=False)
    return done.returncode == 0


def weld_part(bench: Bench, name: str) -> None:
    program = bench.scratch / f"{name}.ngc"
    call: list[Argument] = ["weld", bench.part(name), "--bead-width", "3", "--layer-height", "1",
                            "-o", program]
    figures = bench.lamina(*call)
    bench.report(f"{name}: planning", bench.measure(bench.cli, *call, runs=3).seconds, "s",
                 at_most=1)
    bench.report(f"{name}: accepted by rs274", linuxcnc_accepts(program, bench.scratch), at_least=1)
    bench.report(f"{name}: arc starts for {figures['regions']} regions", figures["arc_starts"],
                 at_most=figures["regions"])
    bench.report(f"{name}: turns", figures["turns"])


def judge_polygons(bench: Bench) -> None:
    """The test program's judge shares no geometry with the planner, and stops at a broken promise."""
    done = subprocess.run([bench.build / "tests/test-weld-paths", "-m", "thorough",
                           "-p", "/weld/random"], capture_output=True, text=True, check=False)
    bench.report("random polygons: one simple loop a region", done.returncode == 0, at_least=1)
    for pattern, model, count, coverage, least, most in RESULT.findall(done.stdout):
        name = f"{count} polygons, {PATTERNS[int(pattern)]}, {MODELS[int(model)]}"
        bench.report(f"{name}: least coverage", 100 * float(coverage), "%", at_least=99)
        bench.report(f"{name}: least density", float(least), at_least=0.95)
        bench.report(f"{name}: most density", float(most), at_most=1.15)


def run(bench: Bench) -> None:
    for name in PARTS:
        weld_part(bench, name)
    judge_polygons(bench)
