"""Printer parts, turned at random, should come back about as good as they were published.

Needs NumPy, as the corpus's own tools do.
"""
from pathlib import Path

import numpy as np

from harness import Bench
from meshes import read_stl, write_stl


def write_turned(path: Path, corners: np.ndarray, random: np.random.Generator) -> None:
    rotation = np.linalg.qr(random.normal(size=(3, 3)))[0]
    write_stl(path, corners @ (rotation * np.linalg.det(rotation)))


def overhang_and_base(corners: np.ndarray) -> tuple[float, float]:
    """The area that leans past 45.5 degrees off the bed, and the area within 0.01 mm of the bed."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    areas = np.linalg.norm(normals, axis=1)
    top = corners[..., 2].max(axis=1) - corners[..., 2].min()
    steep = -normals[:, 2] > np.sin(np.radians(45.5)) * areas
    return areas[steep & (top >= 0.1)].sum(), areas[steep & (top < 0.01)].sum()


def run(bench: Bench) -> None:
    random = np.random.default_rng(1)
    turned, result = bench.scratch / "turned.stl", bench.scratch / "oriented.stl"
    for path in sorted((bench.shared / "corpus/parts").glob("*.stl")):
        if not path.name.startswith(("mk3-", "mini-", "voron-")):
            continue
        corners = read_stl(path)
        write_turned(turned, corners, random)
        firm = bench.lamina("orient", turned, "-o", result)["poses"][0]["firm"]
        published, found = overhang_and_base(corners), overhang_and_base(read_stl(result))
        bench.report(f"{path.stem}: overhang ({published[0]:.0f} as published)", round(found[0], 1),
                     "mm2", at_most=round(1.1 * published[0], 1))
        bench.report(f"{path.stem}: firm base ({published[1]:.0f} as published)",
                     round(found[1] * firm), "mm2", at_least=1)

    write_turned(turned, read_stl(bench.part("nefertiti")), random)
    bench.report("nefertiti, 99,938 triangles",
                 round(bench.measure(bench.cli, "orient", turned, "-o", result, runs=3).seconds, 3),
                 "s", at_most=0.5)
