"""How time and memory grow with ten times the input, on generated parts."""
import numpy as np

from harness import Argument, Bench, Cost
from meshes import write_stl
from parts import BED_CENTRE, figure, mushrooms, write_balls

NEEDS_CORPUS = False


def measure_repair(bench: Bench) -> None:
    random = np.random.default_rng(1)
    heap = random.uniform(50, 130, (100_000, 1, 3)) + random.uniform(-1, 1, (100_000, 3, 3))
    cost = bench.measure(bench.cli, "info", write_stl(bench.scratch / "heap.stl", heap), runs=3)
    bench.report("100,000 loose triangles: reading and repair", round(cost.seconds, 2), "s")


def report_growth(bench: Bench, what: str, small: list[Argument], large: list[Argument]) -> Cost:
    before, after = bench.measure(*small, runs=3), bench.measure(*large, runs=3)
    bench.report(f"{what}: time, from {before.seconds:.2f} s",
                 round(after.seconds / before.seconds, 1), "x", at_most=12)
    bench.report(f"{what}: memory, from {before.mebibytes:.0f} MiB",
                 round(after.mebibytes / before.mebibytes, 1), "x", at_most=12)
    return after


def measure_growth(bench: Bench) -> None:
    large_scan = write_balls(bench.scratch / "large-scan.stl", 1, 5_000_000, 40)
    small_scan = write_balls(bench.scratch / "small-scan.stl", 1, 500_000, 40)
    cost = report_growth(bench, "500,000 to 5 million triangles", bench.planning(small_scan),
                         bench.planning(large_scan))
    bench.report("5 million triangles: time", round(cost.seconds, 2), "s", at_most=10)
    bench.report("5 million triangles: memory", round(cost.megabytes), "MB",
                 at_most=1000)
    sculpted = write_stl(bench.scratch / "figure.stl", figure(48) + BED_CENTRE)
    report_growth(bench, "160 to 1600 layers",
                  bench.planning(sculpted, "--set", "layer_height=0.3"),
                  bench.planning(sculpted, "--set", "layer_height=0.03"))
    few, many = (write_balls(bench.scratch / f"balls-{count}.stl", count, 4000, 7)
                 for count in (10, 100))
    report_growth(bench, "10 to 100 shells of one part", bench.planning(few), bench.planning(many))
    report_growth(bench, "10 to 100 parts", bench.planning(few, "--split"),
                  bench.planning(many, "--split"))


def measure_supports(bench: Bench) -> None:
    """The processor time that supports add to a job.

    A difference of two times magnifies their noise, so the jobs take turns, each at its best of 15.
    """
    styles, counts = ("snug", "tree"), (10, 100)
    jobs = {}
    for count in counts:
        mesh = write_stl(bench.scratch / f"posts-{count}.stl", mushrooms(count))
        jobs["none", count] = bench.planning(mesh)
        for style in styles:
            jobs[style, count] = bench.planning(mesh, "--set", "support=everywhere",
                                                "--set", f"support_style={style}")
    rounds = [{job: bench.measure(*command).cpu_s for job, command in jobs.items()} for _ in range(15)]
    best = {job: min(seconds[job] for seconds in rounds) for job in jobs}
    for style in styles:
        few, many = (best[style, count] - best["none", count] for count in counts)
        bench.report(f"10 to 100 overhangs: {style} supports, from {few:.2f} s",
                     round(many / few, 1), "x", at_most=12)


def run(bench: Bench) -> None:
    measure_repair(bench)
    measure_growth(bench)
    measure_supports(bench)
