"""PrusaSlicer 2.9 with Prusa's stock presets for the MK4, as Debian 13 packages it."""
import configparser
import re
import subprocess
from pathlib import Path

from harness import Argument, Bench

BUNDLE = "usr/share/PrusaSlicer/profiles/PrusaResearch.ini"
PRINT = "print:0.20mm SPEED @MK4IS 0.4"
FILAMENT = "filament:Prusament PLA @PGIS"
PRINTERS = {"prusa-mk4": "printer:Original Prusa MK4 Input Shaper 0.4 nozzle",
            "prusa-mk4-mmu3": "printer:Original Prusa MK4 MMU3 0.4 nozzle"}


def flatten(bundle: configparser.RawConfigParser, preset: str) -> dict[str, str]:
    """A preset's values over those of its parents."""
    kind, own = preset.partition(":")[0], dict(bundle[preset])
    values: dict[str, str] = {}
    for parent in filter(None, map(str.strip, own.pop("inherits", "").split(";"))):
        values |= flatten(bundle, f"{kind}:{parent}")
    return values | own


def for_each_slot(filament: dict[str, str], slots: int) -> dict[str, str]:
    """Lists of numbers have commas between their items, and lists of text semicolons."""
    return {key: ("," if re.fullmatch(r"nil|[-\d.%]+", value) else ";").join([value] * slots)
            for key, value in filament.items() if not key.startswith("compatible_")}


def write_settings(root: Path, machine: str, path: Path) -> Path:
    bundle = configparser.RawConfigParser(delimiters="=", strict=False)
    bundle.read(root / BUNDLE, encoding="utf-8")
    printer = flatten(bundle, PRINTERS[machine])
    slots = len(printer["nozzle_diameter"].split(","))
    values = flatten(bundle, PRINT) | for_each_slot(flatten(bundle, FILAMENT), slots) | printer
    values["binary_gcode"] = "0"
    if slots > 1:
        # The window fills this matrix in from the printer's preset, and the command line does not.
        values["wiping_volumes_matrix"] = ",".join(
            "0" if old == new else values["multimaterial_purging"]
            for old in range(slots) for new in range(slots))
    path.write_text("".join(f"{key} = {value}\n" for key, value in values.items()))
    return path


def slicing(bench: Bench, machine: str, plate: Path, output: Path) -> list[Argument]:
    """The command, which runs without a network. Both files are in the bench's scratch folder."""
    if not (bench.debian13 / BUNDLE).exists():
        print(f"Installing PrusaSlicer from Debian 13 in {bench.debian13}", flush=True)
        subprocess.run(["mmdebstrap", "--quiet", "--variant=apt", "--include=prusa-slicer",
                        "trixie", bench.debian13], check=True)
    settings = write_settings(bench.debian13, machine, bench.scratch / f"{machine}.ini")
    return ["bwrap", "--unshare-net", "--ro-bind", bench.debian13, "/", "--dev", "/dev", "--proc", "/proc",
            "--bind", bench.scratch, "/tmp", "--chdir", "/tmp", "--setenv", "HOME", "/tmp",
            "--setenv", "LC_ALL", "C.UTF-8", "prusa-slicer", "--loglevel", "0", "--export-gcode",
            "--dont-arrange", "--load", settings.name, "--output", output.name, plate.name]
