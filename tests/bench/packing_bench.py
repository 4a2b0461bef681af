"""How many parts a plate holds, and how quickly many parts are planned, on generated parts."""
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from harness import Argument, Bench
from meshes import Points, write_stl
from parts import sampler, turned
from safety_bench import judge

NEEDS_CORPUS = False
GAP = 3
FULL_PLATES = 100


def prism(corners: list[tuple[float, float]], height: float) -> Points:
    """Every corner must be in sight of the first."""
    rings = np.array([[(x, y, z) for x, y in corners] for z in (0, height)], float)
    on = np.roll(rings, -1, 1)
    sides = [np.stack([rings[0], on[0], on[1]], 1), np.stack([rings[0], on[1], rings[1]], 1)]
    fan = [(0, i, i + 1) for i in range(1, len(corners) - 1)]
    return np.concatenate([*sides, rings[0][np.fliplr(fan)], rings[1][np.array(fan)]])


def box(width: float, depth: float, height: float) -> Points:
    return prism([(0, 0), (width, 0), (width, depth), (0, depth)], height)


def angle(width: float) -> Points:
    """An L of 60 mm."""
    return prism([(0, 0), (60, 0), (60, width), (width, width), (width, 60), (0, 60)], 5)


def copies(bench: Bench, name: str, mesh: Points, count: int) -> list[Path]:
    return [write_stl(bench.scratch / f"{name}.stl", mesh)] * count


def count_on_first_plate(bench: Bench, files: list[Path], *options: Argument,
                         machine: str = "prusa-mk4") -> int:
    job = bench.lamina("plan", *files, "-o", bench.scratch / "full.gcode", "--machine", machine, *options)
    return len(job["plates"][0]["parts"])


def measure_nests(bench: Bench) -> None:
    for width, least in ((10, 20), (15, 20), (20, None)):
        bench.report(f"Ls of 60 mm with arms {width} mm wide",
                     count_on_first_plate(bench, copies(bench, "angle", angle(width), 32)), at_least=least)
    rings = copies(bench, "ring", turned([(36, 0), (36, 5), (30, 5), (30, 0)], 48, True), 6)
    bench.report("cubes of 20 mm among six rings of 72 mm",
                 count_on_first_plate(bench, rings + copies(bench, "cube", box(20, 20, 5), 70)) - 6)


def measure_boxes(bench: Bench) -> None:
    options = ("--set", "bed_margin=0")
    bench.report("boxes of 42 x 27 mm",
                 count_on_first_plate(bench, copies(bench, "box", box(42, 27, 1), 42), *options), at_least=35)
    random = np.random.default_rng(1)
    gains = []
    for machine, bed in 6 * [("prusa-mk4", (250, 210)), ("ender3", (220, 220)), ("voron-350", (350, 350))]:
        size = random.uniform(25, 90, 2).round(1)
        grid = max(int(np.prod((np.add(bed, GAP)) // (turn + GAP))) for turn in (size, size[::-1]))
        files = copies(bench, "box", box(size[0], size[1], 0.4), grid + 8)
        gains.append(count_on_first_plate(bench, files, *options, machine=machine) - grid)
    bench.report("18 sizes of box on three beds: fewer than a grid", sum(gain < 0 for gain in gains), at_most=0)
    bench.report("18 sizes of box on three beds: more than a grid", sum(gain > 0 for gain in gains))


def measure_crowds(bench: Bench) -> None:
    kinds = [write_stl(bench.scratch / f"kind-{i}.stl", box(8 + i % 7, 8 + i % 11, 4 + i % 9))
             for i in range(100)]
    for label, files in (("pins on one plate", copies(bench, "pin", box(4, 4, 10), 1000)),
                         ("cubes of 10 mm", copies(bench, "cube", box(10, 10, 10), 1000)),
                         ("blocks in 100 sizes", kinds * 10)):
        for strategy in ("auto", "layers"):
            cost = bench.measure(bench.cli, "plan", *files, "-o", bench.scratch / "crowd.gcode",
                                 "--machine", "prusa-mk4", "--strategy", strategy)
            bench.report(f"1000 {label}, {strategy}: processor time", round(cost.cpu_s, 1), "s", at_most=20)


def time_edits(bench: Bench, machine: str, files: list[str]) -> tuple[int, int]:
    """The processor's milliseconds for a new plan after a nudge, and to place a new copy."""
    *_, nudging, adding = bench.run(bench.build / "tests/plate/time-plate", machine, "standard", *files).split()
    return round(1000 * float(nudging)), round(1000 * float(adding))


def measure_edits(bench: Bench) -> None:
    ten = 2 * [str(write_stl(bench.scratch / f"{part.name}.stl", part.triangles)) for part in sampler([1] * 5)]
    nudging, adding = time_edits(bench, "prusa-mk4", ten)
    bench.report("ten parts: a new plan after a nudge", nudging, "ms", at_most=100)
    bench.report("ten parts: room for a copy", adding, "ms")
    coloured = [f"{file}@{i % 4 + 1}" for i, file in enumerate(ten)]
    bench.report("ten parts in four filaments: a new plan after a nudge",
                 time_edits(bench, "prusa-mk4-mmu3", coloured)[0], "ms", at_most=300)
    for label, files in (("24 nested Ls", copies(bench, "angle", angle(10), 24)),
                         ("200 cubes", copies(bench, "cube", box(10, 10, 10), 200))):
        nudging, adding = time_edits(bench, "prusa-mk4", list(map(str, files)))
        bench.report(f"{label}: a new plan after a nudge", nudging, "ms")
        bench.report(f"{label}: room for a copy", adding, "ms")


def replay_nests(bench: Bench) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = [result for result in pool.map(lambda seed: judge(bench, seed, "full"), range(FULL_PLATES))
                   if result]
    bench.report("random full plates replayed", len(results), at_least=FULL_PLATES)
    bench.report("collisions and moves outside", sum(map(sum, results)), at_most=0)


def run(bench: Bench) -> None:
    measure_nests(bench)
    measure_boxes(bench)
    measure_crowds(bench)
    measure_edits(bench)
    if bench.corpus:
        replay_nests(bench)
