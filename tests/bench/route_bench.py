"""Tours against known optima, the contour paper's tables, and bitmaps of a million pixels."""
import csv
import json
import math
import random
import statistics
from collections.abc import Callable
from pathlib import Path

from harness import Bench

SECONDS = "5"
# The paper's tables are in hundredths: its method's tour, and the optimum.
TABLES = {"contours-home": (185034, 153556), "contours-previous": (153276, 150143)}
Point = tuple[float, float]


def read_cities(path: Path) -> list[Point]:
    rows = map(str.split, path.read_text().split("NODE_COORD_SECTION")[1].splitlines())
    return [(float(row[1]), float(row[2])) for row in rows if len(row) == 3]


def check_order(order: list[int], count: int) -> None:
    if sorted(order) != list(range(count)):
        raise RuntimeError("the route does not visit every point once")


def measure_tours(bench: Bench, folder: Path) -> None:
    excesses = []
    for row in csv.DictReader((folder / "optima.tsv").read_text().splitlines(), delimiter="\t"):
        cities = read_cities(folder / f"{row['name']}.tsp")
        random.Random(1).shuffle(cities)
        shuffled = bench.scratch / "shuffled.tsp"
        shuffled.write_text(
            f"TYPE: TSP\nDIMENSION: {len(cities)}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
            + "".join(f"{number} {x} {y}\n" for number, (x, y) in enumerate(cities, 1)))
        order = bench.lamina("route", shuffled, "--time-limit", SECONDS)["order"]
        check_order(order, len(cities))
        length = sum(int(math.dist(cities[a], cities[b]) + 0.5)
                     for a, b in zip(order, order[1:] + order[:1]))
        excesses.append(100 * (length / int(row["optimum"]) - 1))
        bench.report(f"{row['name']}: above the optimum", excesses[-1], "%", at_most=3)
    bench.report("mean above the optimum", statistics.mean(excesses), "%", at_most=1.5)


def measure_tables(bench: Bench, folder: Path) -> None:
    for name, costs in TABLES.items():
        for algorithm, wanted in zip((name.replace("contours", "contour"), "lamina"), costs):
            cost = bench.lamina("route", folder / f"{name}.tsp", "--algorithm", algorithm)["cost"]
            bench.report(f"{name}: {algorithm}", cost / 100, at_most=wanted / 100,
                         at_least=wanted / 100)


def measure_bitmap(bench: Bench, name: str, side: int, is_set: Callable[[int, int], bool]) -> None:
    image = bench.scratch / "bitmap.pgm"
    greys = bytes(0 if is_set(x, y) else 255 for y in range(side) for x in range(side))
    image.write_bytes(f"P5 {side} {side} 255\n".encode() + greys)
    cost = bench.measure(bench.cli, "route", image, "--json")
    route, count = json.loads(cost.output), greys.count(0)
    check_order(route["order"], count)
    bench.report(f"{name}, {count} pixels: time", cost.seconds, "s", at_most=10)
    bench.report(f"{name}: memory", cost.megabytes, "MB", at_most=300)
    bench.report(f"{name}: cost of a pixel", route["cost"] / count)


def run(bench: Bench) -> None:
    folder = bench.shared / "corpus/tsplib"
    measure_tables(bench, folder)
    dust = random.Random(1)
    measure_bitmap(bench, "square", 1000, lambda x, y: True)
    measure_bitmap(bench, "rings", 1420, lambda x, y: math.hypot(x - 710, y - 710) % 60 < 30)
    measure_bitmap(bench, "dust", 2002, lambda x, y: dust.random() < 0.25)
    measure_tours(bench, folder)
