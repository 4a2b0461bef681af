"""Single parts and plates on the MK4: safety, the estimate, transitions and arranging."""
from harness import REFERENCE, Bench

PLATES = ("benchy", "pair", "five", "crowd", "kit")

# PrusaSlicer 2.5's seconds in transitions, and the factor by which we mean to cut them.
TRANSITIONS = {"pair": (211, 50), "five": (800, 30), "crowd": (1668, 10), "kit": (855, 8)}


def judge_corpus(bench: Bench) -> None:
    output = bench.scratch / "judged.gcode"
    jobs = {path.stem: [path] for path in sorted((bench.shared / "corpus/parts").glob("*.stl"))}
    jobs |= {f"plate {name}": bench.plate(name) for name in PLATES[1:]}
    failed, worst = 0, 0.0
    for name, files in jobs.items():
        plan, replay = bench.plan(files, output), bench.replay(output)
        failed += bool(replay["collisions"] or replay["outside"])
        worst = max(worst, abs(plan["total_s"] / replay["total_s"] - 1))
        if (target := TRANSITIONS.get(name.removeprefix("plate "))) and len(files) > 1:
            bench.report(f"{name}: plates", len(plan["plates"]), at_most=1)
            bench.report(f"{name}: {replay['transitions']} transitions take",
                         replay["transition_s"], "s")
            bench.report(f"{name}: PrusaSlicer's transition time over ours",
                         round(target[0] / replay["transition_s"], 1), "x", at_least=target[1])
    bench.report(f"jobs of {len(jobs)} with a collision or a move outside", failed, at_most=0)
    bench.report("largest error of the time estimate", round(100 * worst, 2), "%", at_most=2)


def compare_auto_with_layers(bench: Bench) -> None:
    output = bench.scratch / "strategy.gcode"
    for name in PLATES[1:]:
        for cooling in (0, 10):
            seconds = []
            for strategy in ("layers", "auto"):
                bench.plan(bench.plate(name), output, "--strategy", strategy,
                           "--set", f"min_layer_time={cooling}")
                seconds.append(bench.replay(output)["total_s"])
            bench.report(f"{name}, layer time {cooling} s: auto saves, of {seconds[0]:.0f} s",
                         round(seconds[0] - seconds[1]), "s", at_least=0)


def time_arranging(bench: Bench) -> None:
    timer = bench.build / "tests/plate/time-plate"
    small = [bench.part(name) for name in ("chess-rook", "chess-queen", "mk3-cable-holder",
                                           "m3-screw", "voron-idler")]
    for label, machine, files, most in (
            ("20 parts", "prusa-mk4", bench.plate("kit")[3:] + bench.plate("crowd")[:13], 2),
            ("100 parts", "voron-350", small * 20, 15),
            ("kit", "prusa-mk4", bench.plate("kit"), None)):
        arranging, nudging, *_ = map(float, bench.run(timer, machine, REFERENCE, *files).split())
        bench.report(f"{label}: arrange, schedule and verify", round(arranging, 2), "s",
                     at_most=most)
        bench.report(f"{label}: a new plan after a nudge", round(1000 * nudging), "ms",
                     at_most=None if most else 300)


def run(bench: Bench) -> None:
    time_arranging(bench)
    judge_corpus(bench)
    compare_auto_with_layers(bench)
