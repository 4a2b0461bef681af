"""Whole processes from STL to verified G-code: beside the peers, by threads, and cancelled.

Needs an idle machine and NumPy. The figures are medians.
"""
import shutil
import signal
import subprocess
import time
from collections import defaultdict
from pathlib import Path

import numpy as np

from harness import Argument, Bench
from meshes import read_stl, section
from parts import write_balls

PEERS = {"cura": "CuraEngine", "prusa": "prusa-slicer"}
# From the outline to the middle of the outer wall: half a line, and its round side.
INSET = 0.2465


def race_peers(bench: Bench, plates: dict[str, Path]) -> None:
    def slicing(peer: str, mesh: Path) -> list[Argument]:
        return [bench.shared / "tools/peer-slice", peer, mesh, bench.scratch / "peer.gcode"]

    peers = [peer for peer, program in PEERS.items() if shutil.which(program)]
    bench.report("peers installed", len(peers), at_least=len(PEERS))
    for peer in peers:  # A first run loads libraries and unpacks definitions.
        bench.run(*slicing(peer, write_balls(bench.scratch / "small.stl", 1, 500, 5)))

    for name, mesh in plates.items():
        ours = bench.measure(*bench.planning(mesh), runs=9)
        theirs = {peer: bench.measure(*slicing(peer, mesh), runs=3) for peer in peers}
        bench.report(f"{name}: Lamina", round(ours.seconds, 3), "s")
        for peer, cost in theirs.items():
            bench.report(f"{name}: {PEERS[peer]}, in {cost.mebibytes:.0f} MiB",
                         round(cost.seconds, 2), "s")
        if theirs:
            fastest = min(cost.seconds for cost in theirs.values())
            bench.report(f"{name}: the faster peer's time over ours",
                         round(fastest / ours.seconds, 1), "x", at_least=10)
        bench.report(f"{name}: Lamina's memory", round(ours.mebibytes, 1), "MiB",
                     at_most=round(theirs["cura"].mebibytes, 1) if "cura" in theirs else None)


def compare_threads(bench: Bench, plates: dict[str, Path]) -> None:
    for name, mesh in plates.items():
        seconds, outputs = {}, set()
        for threads in (1, 2, 8):
            command = bench.planning(mesh, "--threads", str(threads))
            seconds[threads] = bench.measure(*command, runs=5 if threads <= 2 else 1).seconds
            # The first line holds the date.
            outputs.add((bench.scratch / "speed.gcode").read_bytes().partition(b"\n")[2])
        bench.report(f"{name}: one thread's time over two threads'",
                     round(seconds[1] / seconds[2], 2), "x", at_least=1.7)
        bench.report(f"{name}: different outputs of 1, 2 and 8 threads", len(outputs), at_most=1)


def outer_walls(gcode: Path) -> dict[float, list[tuple[complex, complex]]]:
    """By height, the ends of the outer wall's lines that have the reference width."""
    lines = defaultdict(list)
    at, tags = {"X": 0.0, "Y": 0.0, "Z": 0.0}, {}
    for line in gcode.read_text().splitlines():
        if line.startswith((";TYPE:", ";WIDTH:")):
            tags[line[1]] = line.partition(":")[2]
        elif line.startswith("G1 "):
            to = at | {word[0]: float(word[1:]) for word in line.partition(";")[0].split()[1:]}
            if to.pop("E", 0) > 0 and tags == {"T": "External perimeter", "W": "0.45"}:
                lines[to["Z"]].append((complex(at["X"], at["Y"]), complex(to["X"], to["Y"])))
            at = to
    return lines


def measure_outlines(bench: Bench, name: str, mesh: Path) -> None:
    """Compares the edge of the bead with the mesh itself, on every eighth layer but the first.

    Lines under 1 mm are left out, since a mitred corner is meant to stand back from the mesh. So
    is a wall across the root of a thin rib, which is why the bound inward is on 999 lines in 1000.
    """
    bench.run(*bench.planning(mesh))
    triangles, errors = read_stl(mesh), []
    for z, lines in sorted(outer_walls(bench.scratch / "speed.gcode").items())[3::8]:
        middles = np.array([(a + b) / 2 for a, b in lines if abs(b - a) >= 1])
        # A flat face right at the middle of a layer may count for either side.
        either = []
        for nudge in (-1e-5, 1e-5):
            starts, ends = (points @ [1, 1j] for points in section(triangles, z - 0.1 + nudge))
            starts, ways = starts[starts != ends], (ends - starts)[starts != ends]
            shares = (middles[:, None] - starts) / ways
            either.append((abs(shares - shares.real.clip(0, 1)) * abs(ways)).min(axis=1) - INSET)
        errors.extend(np.where(abs(either[0]) < abs(either[1]), *either))
    bench.report(f"{name}: of {len(errors)} outer lines, farthest outside the mesh",
                 round(-min(errors), 4), "mm", at_most=0.0125)
    bench.report(f"{name}: 999 in 1000 lie inside it by at most",
                 round(np.quantile(errors, 0.999), 4), "mm", at_most=0.0125)


def measure_cancelling(bench: Bench, name: str, mesh: Path) -> None:
    """Interrupts a job at moments all through it, and times the process's exit."""
    command = bench.planning(mesh)
    whole = bench.measure(*command).seconds
    waits = []
    # A shell's background job ignores interrupts, and would pass that on to the command.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for share in np.arange(0.05, 1, 0.1):
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            time.sleep(share * whole)
            began = time.perf_counter()
            process.send_signal(signal.SIGINT)
            process.wait()
            waits.append(time.perf_counter() - began)
    bench.report(f"{name}: longest of {len(waits)} waits for a cancelled job",
                 round(1000 * max(waits)), "ms", at_most=100)


def run(bench: Bench) -> None:
    plates = {name: bench.scratch / f"{name}.stl" for name in ("benchy", "five", "kit")}
    for name, mesh in plates.items():
        bench.run(bench.shared / "tools/make-plate", bench.shared / f"plates/{name}.txt", mesh)
    race_peers(bench, plates)
    compare_threads(bench, plates)
    for name, mesh in plates.items():
        measure_outlines(bench, name, mesh)
    large_scan = write_balls(bench.scratch / "large-scan.stl", 1, 5_000_000, 40)
    for name, mesh in (plates | {"5 million triangles": large_scan}).items():
        measure_cancelling(bench, name, mesh)
