"""The window under Xvfb, on the software renderer: how quickly it starts, answers and stops.

Wall times hold only on an idle machine, so each has its processor time beside it.
"""
import statistics
from pathlib import Path

from harness import Argument, Bench

ON_DESKTOP = Path(__file__).resolve().parents[1] / "window/on-desktop"
DRIVERS = ("tests/window/time-window", "tests/window/time-cancel")
RANDOM_INPUT = "tests/window/random-input"
STARTS = 5
Figures = list[tuple[str, int, int]]


def parse(output: str) -> Figures:
    return [(name, int(first), int(second))
            for name, first, second in map(str.split, output.splitlines())]


def on_desktop(bench: Bench, *command: Argument) -> Figures:
    schemas = f"GSETTINGS_SCHEMA_DIR={bench.build / 'data/schemas'}"
    return parse(bench.run("env", schemas, "LIBGL_ALWAYS_SOFTWARE=1", ON_DESKTOP, *command))


def drive(bench: Bench, *arguments: Argument) -> Figures:
    return on_desktop(bench, bench.build / DRIVERS[0], *arguments)


def report_times(bench: Bench, name: str, wall_us: float, cpu_us: float, most_ms: int) -> None:
    bench.report(f"{name} ({cpu_us / 1000:.0f} ms of CPU)", round(wall_us / 1000), "ms",
                 at_most=most_ms)


def time_start(bench: Bench) -> None:
    """The first start on a new desktop also fills the caches of fonts and shaders."""
    figures = on_desktop(bench, "bash", "-c",
                         f'for i in $(seq {STARTS + 1}); do "$0" start "$EPOCHREALTIME"; done',
                         bench.build / DRIVERS[0])
    report_times(bench, "first frame, empty caches", *figures[0][1:], 1000)
    report_times(bench, "first frame", statistics.median(wall for _, wall, _ in figures[1:]),
                 statistics.median(cpu for _, _, cpu in figures[1:]), 1000)


def time_handlers(bench: Bench) -> None:
    """The driver generates all but the benchy. A phase that comes several times counts at its worst."""
    for part, figures in (("benchy", drive(bench, "handlers", *bench.plate("benchy"))),
                          ("two million triangles", drive(bench, "large")),
                          ("300 copies", drive(bench, "many"))):
        for phase in dict.fromkeys(name for name, _, _ in figures):
            wall, cpu = max((wall, cpu) for name, wall, cpu in figures if name == phase)
            report_times(bench, f"{part}, {phase}: main loop held", wall, cpu, 50)


def time_cancelling(bench: Bench) -> None:
    for plate in ("benchy", "kit"):
        output = bench.run(bench.build / DRIVERS[1], bench.scratch / "job", *bench.plate(plate))
        for job, wall, cpu in parse(output):
            report_times(bench, f"{plate}, {job}: stops after", wall, cpu, 100)


def time_orbit(bench: Bench) -> None:
    (_, wall, cpu), = drive(bench, "orbit", *bench.plate("kit"))
    bench.report(f"kit: orbiting the preview ({cpu / 1000:.0f} ms of CPU a frame)",
                 round(1e6 / wall, 1), "frames/s", at_least=10)


def soak(bench: Bench) -> None:
    """The driver stops at a stale plan or a warning. Its first round fills the caches."""
    first, *_, last = drive(bench, "soak")
    bench.report(f"{last[1] - first[1]} random edits: the heap of {first[2] / 1e6:.0f} MB grows by",
                 round((last[2] - first[2]) / 1e6, 2), "MB", at_most=1)


def random_input(bench: Bench) -> None:
    """The driver stops at a warning, a value changed unasked, or a change that undo leaves."""
    bench.run("ninja", "-C", bench.build, RANDOM_INPUT)
    (_, events, changes), = on_desktop(bench, bench.build / RANDOM_INPUT, "1", "1000")
    bench.report(f"{events} random input events pass, and edit the project", changes, "times",
                 at_least=20)


def run(bench: Bench) -> None:
    bench.run("ninja", "-C", bench.build, *DRIVERS)
    time_start(bench)
    time_handlers(bench)
    time_cancelling(bench)
    time_orbit(bench)
    soak(bench)
    random_input(bench)
