"""PrusaSlicer 2.9 with Prusa's stock presets for the MK4, as Debian 13 packages it."""
import re
import shutil
import subprocess
from pathlib import Path

from harness import Argument, Bench

BUNDLE = "usr/share/PrusaSlicer/profiles/PrusaResearch.ini"
PRINT = "0.20mm SPEED @MK4IS 0.4"
FILAMENT = "Prusament PLA @PGIS"
# By Lamina's id: the preset, its model and its slots.
PRINTERS = {"prusa-mk4": ("Original Prusa MK4 Input Shaper 0.4 nozzle", "MK4IS", 1),
            "prusa-mk4-mmu3": ("Original Prusa MK4 MMU3 0.4 nozzle", "MK4ISMMU3", 5)}


def program(bench: Bench) -> list[Argument]:
    """It runs in the bench's scratch folder, without a network."""
    if not (bench.debian13 / BUNDLE).exists():
        print(f"Installing PrusaSlicer from Debian 13 in {bench.debian13}", flush=True)
        subprocess.run(["mmdebstrap", "--quiet", "--variant=apt", "--include=prusa-slicer",
                        "trixie", bench.debian13], check=True)
    return ["bwrap", "--unshare-net", "--ro-bind", bench.debian13, "/", "--dev", "/dev", "--proc", "/proc",
            "--bind", bench.scratch, "/tmp", "--chdir", "/tmp", "--setenv", "HOME", "/tmp",
            "--setenv", "LC_ALL", "C.UTF-8", "prusa-slicer", "--loglevel", "0"]


def save_presets(bench: Bench, machine: str) -> Path:
    """As one file, so that reading all the vendor's presets does not count against the peer."""
    command, (printer, model, slots) = program(bench), PRINTERS[machine]
    presets, settings = bench.scratch / "presets", bench.scratch / f"{machine}.ini"
    (presets / "vendor").mkdir(parents=True, exist_ok=True)
    shutil.copy(bench.debian13 / BUNDLE, presets / "vendor")
    (presets / "PrusaSlicer.ini").write_text(
        f"version = 2.9.0\n[vendor:PrusaResearch]\nmodel:{model} = 0.4\n")
    bench.run(*command, "--datadir", presets.name, "--printer-profile", printer, "--print-profile", PRINT,
              "--material-profile", ";".join([FILAMENT] * slots), "--save", settings.name)

    values = dict(re.findall(r"^(\w+) = (.*)$", settings.read_text(), re.MULTILINE))
    values["binary_gcode"] = "0"
    # The window fills this matrix in from the printer's preset, and the command line does not.
    values["wiping_volumes_matrix"] = ",".join("0" if old == new else values["multimaterial_purging"]
                                               for old in range(slots) for new in range(slots))
    settings.write_text("".join(f"{key} = {value}\n" for key, value in values.items()))
    return settings


def slicing(bench: Bench, machine: str, plate: Path, output: Path) -> list[Argument]:
    """The command, for files in the bench's scratch folder."""
    return [*program(bench), "--load", save_presets(bench, machine).name, "--export-gcode",
            "--dont-arrange", "--output", output.name, plate.name]
