"""Reading the corpus, refusing bombs, and saving projects that PrusaSlicer can open."""
import csv
import json
import re
import struct
import zipfile
from pathlib import Path

from harness import Bench

# Parts, the first one's size in mm, the suggested scale, and a word from what is said about it.
FORMATS: dict[str, tuple[int, tuple[float, float, float], float, str]] = {
    "bambu.3mf": (1, (98.69, 31.84, 30.3), 1, "profiles are not used"),
    "core-box.3mf": (1, (10, 20, 30), 1, ""),
    "core-cylinders.3mf": (6, (20, 19.8, 20), 1, ""),
    "count-zero.stl": (1, (19, 15, 10), 1, "holds 332"),
    "crlf.stl": (1, (13.56, 9, 14), 1, ""),
    "cura.3mf": (1, (269.5, 205.5, 58), 1, ""),
    "flipped-facet.stl": (1, (3.94, 3.94, 3.94), 25.4, "flipped"),
    "hole.stl": (1, (3, 3, 3), 25.4, "filled"),
    "holes-and-flips.stl": (1, (47, 78.92, 56.42), 1, "filled"),
    "inches.3mf": (1, (127, 63.5, 34.925), 1, "joined"),
    "inches.amf": (1, (25.4, 25.4, 12.7), 1, ""),
    "inches.stl": (1, (5, 2.5, 1.375), 25.4, "merged"),
    "inside-out.stl": (1, (1000, 1500, 400), 1, "inside-out"),
    "metres.stl": (1, (0.034, 0.034, 0.07), 1000, "flipped"),
    "multi-solid.stl": (1, (6, 1, 1), 25.4, ""),
    "negative-indices.obj": (1, (2, 2, 2), 25.4, ""),
    "nonstandard.stl": (1, (20, 20, 20), 1, ""),
    "overlapping-shells.stl": (1, (63.17, 39.31, 29.48), 1, "Overlapping"),
    "plain.amf": (1, (10, 10, 10), 1, ""),
    "production-box.3mf": (1, (10, 20, 30), 1, ""),
    "prusaslicer.3mf": (2, (41.5, 167.5, 21), 1, "profiles are not used"),
    "quads.obj": (1, (32.42, 17.84, 37.95), 1, "Overlapping"),
    "solid-header-extra-byte.stl": (1, (3, 0.5, 3), 25.4, ""),
    "solid-header.stl": (1, (203.2, 304.8, 12.7), 1, ""),
    "upper-case.stl": (1, (3.94, 3.94, 3.94), 25.4, ""),
    "zipped.amf": (3, (10, 10, 10), 1, ""),
}


def near(a: list[float], b: tuple[float, ...], tolerance: float = 0.011) -> bool:
    return all(abs(x - y) <= tolerance for x, y in zip(a, b, strict=True))


def check_formats(bench: Bench) -> None:
    wrong = 0
    for name, (count, size, scale, word) in FORMATS.items():
        parts = bench.lamina("info", bench.shared / "corpus/formats" / name)["parts"]
        notes = " ".join(parts[0]["notes"])
        if not (len(parts) == count and near(parts[0]["size"], size)
                and parts[0]["suggested_scale"] == scale and (word in notes if word else not notes)):
            wrong += 1
            print(name, json.dumps(parts[0]))
    bench.report(f"files of {len(FORMATS)} formats and faults that are misread", wrong, at_most=0)


def check_parts(bench: Bench) -> None:
    wrong = 0
    with (bench.shared / "corpus/parts/facts.tsv").open() as table:
        for facts in csv.DictReader(table, delimiter="\t"):
            [part] = bench.lamina("info", bench.shared / "corpus/parts" / facts["file"])["parts"]
            if not (part["triangles"] == int(facts["triangles"]) and part["suggested_scale"] == 1
                    and near(part["size"], tuple(float(facts[f"size_{axis}"]) for axis in "xyz"))
                    and abs(part["volume_mm3"] / float(facts["volume_mm3"]) - 1) < 1e-3):
                wrong += 1
                print(facts["file"], json.dumps(part))
    bench.report("parts that differ from facts.tsv", wrong, at_most=0)
    spent = bench.measure(bench.cli, "info", bench.part("benchy"), runs=5)
    bench.report("info on the benchy", spent.seconds * 1000, "ms")


def check_bombs(bench: Bench) -> None:
    header, bomb = bench.scratch / "header.stl", bench.scratch / "bomb.3mf"
    header.write_bytes(bytes(80) + struct.pack("<I", 4_000_000_000))
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        with archive.open("3D/3dmodel.model", "w") as model:
            model.write(b"<model><resources><object id='1'><mesh><vertices>")
            for _ in range(1000):
                model.write(b"<vertex x='0' y='0' z='0'/>" * 40_000)

    # The same, with a directory that understates the size.
    liar, data = bench.scratch / "liar.3mf", bytearray(bomb.read_bytes())
    for place in (22, data.rindex(b"PK\1\2") + 24):
        struct.pack_into("<I", data, place, 1000)
    liar.write_bytes(data)

    for name, path in (("four billion triangles", header), ("1 GB zip bomb", bomb),
                       ("understated zip bomb", liar)):
        spent = bench.measure(bench.cli, "info", path, status=1)
        bench.report(f"{name}: refused in", spent.seconds, "s", at_most=1)
        bench.report(f"{name}: peak memory", spent.megabytes, "MB", at_most=200)


def prusa_boxes(bench: Bench, project: Path) -> list[list[float]]:
    """The least and greatest x, y and z of each object, as PrusaSlicer places it."""
    text = bench.run("prusa-slicer", "--info", project)
    numbers = [float(value) for value in re.findall(r"^m(?:in|ax)_[xyz] = *(\S+)", text, re.M)]
    return [numbers[at:at + 6] for at in range(0, len(numbers), 6)]


def check_project(bench: Bench) -> None:
    project, first, second = (bench.scratch / name for name in ("job.3mf", "a.gcode", "b.gcode"))
    bench.plan(bench.plate("five"), first, "--mirror", "x", "--save-project", project)
    bench.lamina("plan", project, "-o", second)
    # The first line has the time of day.
    same = first.read_bytes().partition(b"\n")[2] == second.read_bytes().partition(b"\n")[2]
    bench.report("a reopened project gives other G-code", not same, at_most=0)
    bench.report("opening the project", bench.measure(bench.cli, "info", project).seconds, "s")

    parts, boxes = bench.lamina("info", project)["parts"], prusa_boxes(bench, project)
    lost = sum(not any(near(box, (*part["min"], *part["max"])) for box in boxes) for part in parts)
    bench.report("parts that PrusaSlicer adds or misplaces", lost + abs(len(boxes) - len(parts)),
                 at_most=0)


def run(bench: Bench) -> None:
    check_formats(bench)
    check_parts(bench)
    check_bombs(bench)
    check_project(bench)
