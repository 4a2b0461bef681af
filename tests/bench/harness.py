"""What the areas of the benchmark share."""
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

REFERENCE = Path(__file__).resolve().parent / "reference.xml"
Argument = str | Path

# Linux counts a parent's peak memory into its child's, so a small process starts each command.
METER = """
import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print("\\n", os.waitstatus_to_exitcode(status), time.perf_counter() - began,
      usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, file=sys.stderr)
"""


class Cost(NamedTuple):
    seconds: float
    cpu_s: float
    mebibytes: float
    output: str

    @property
    def megabytes(self) -> float:
        return self.mebibytes * 2 ** 20 / 1e6


@dataclass
class Bench:
    corpus: Path | None
    build: Path
    scratch: Path
    debian13: Path
    missed: int = 0

    @property
    def shared(self) -> Path:
        """The corpus, in an area that runs only with one."""
        assert self.corpus
        return self.corpus

    @property
    def cli(self) -> Path:
        return self.build / "app/lamina-cli"

    def part(self, name: str) -> Path:
        return self.shared / "corpus/parts" / f"{name}.stl"

    def plate(self, name: str) -> list[Path]:
        return [self.part(part) for part in (self.shared / f"plates/{name}.txt").read_text().split()]

    def run(self, *command: Argument) -> str:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(map(str, command))}\n{done.stderr}")
        return done.stdout

    def lamina(self, *arguments: Argument) -> dict[str, Any]:
        return json.loads(self.run(self.cli, *arguments, "--json"))

    def plan(self, files: list[Path], output: Path, *options: Argument,
             machine: str = "prusa-mk4") -> dict[str, Any]:
        """Plans at the reference settings."""
        return self.lamina("plan", *files, "-o", output, "--machine", machine,
                           "--settings", REFERENCE, *options)

    def planning(self, mesh: Path, *options: Argument) -> list[Argument]:
        """The command that plans a mesh where it stands, at the reference settings."""
        return [self.cli, "plan", mesh, "-o", self.scratch / "speed.gcode", "--machine", "prusa-mk4",
                "--settings", REFERENCE, "--keep-layout", *options]

    def replay(self, gcode: Argument, machine: str = "prusa-mk4",
               change_s: float = 60) -> dict[str, Any]:
        """The independent judge's report, also for a file that it fails."""
        command = [self.shared / "tools/replay-gcode", gcode, "--change-seconds", str(change_s),
                   "--machine", self.shared / f"machines/{machine.removesuffix('-mmu3')}.json"]
        return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)

    def measure(self, *command: Argument, runs: int = 1, status: int = 0) -> Cost:
        """The median times and peak memory of whole processes, which must exit with `status`."""
        rows = []
        for _ in range(runs):
            done = subprocess.run([sys.executable, "-S", "-c", METER, *command],
                                  capture_output=True, text=True, errors="replace", check=True)
            code, *figures = done.stderr.split()[-4:]
            if int(code) != status:
                raise RuntimeError(f"{' '.join(map(str, command))}\n{done.stderr}")
            rows.append(tuple(map(float, figures)))
        seconds, cpu_s, mebibytes = zip(*rows)
        return Cost(statistics.median(seconds), statistics.median(cpu_s), max(mebibytes),
                    done.stdout)

    def report(self, name: str, value: float, unit: str = "",
               at_most: float | None = None, at_least: float | None = None) -> None:
        met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
        target = "".join(f"  (target {sign} {bound:g})"
                         for sign, bound in (("<=", at_most), (">=", at_least)) if bound is not None)
        self.missed += not met
        print(f"{name:58} {value:10.6g} {unit}{target}{'' if met else '  MISSED'}", flush=True)
