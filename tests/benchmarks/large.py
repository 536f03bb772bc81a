"""The certified method on large instances, against HiGHS, SCIP and CP-SAT at the same gap."""

import argparse
import io
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from budgeted.runtime.files import write_atomically
from tests.benchmarks import runs
from tests.benchmarks.families import FAMILIES, Family, make
from tests.benchmarks.runs import header, row, summary

GENERAL = Family("general", "uncorrelated", "loose")
GROWING = [GENERAL, FAMILIES[4], FAMILIES[5], FAMILIES[6], FAMILIES[7]]
PEERS = ("HiGHS", "SCIP", "CP-SAT")


def against_peers(families, size, gap, limit):
    header(f"{size:,} elements at {gap:.1%}", "family", "chosen", "budgeted", *PEERS, "ratio")
    ratios = []
    for family in families:
        own, others = runs.compare(family, size, gap, PEERS, limit)
        ratios.append(min(other.seconds for other in others) / own.seconds)
        row(family, own.size, own, *others, f"{ratios[-1]:.1f}")
    summary("Best peer's time over ours", ratios)


def _measured(command, limit):
    """Seconds and peak megabytes. A run that misses its gap or is rejected exits with an error."""
    _, seconds = runs.timed(subprocess.run, command, check=True, capture_output=True, timeout=limit)
    return seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024


def whole_command(family, size):
    """From start-up and a CSV file to the printed result and the saved certificate."""
    case, commands = make(family, size), Path(sys.executable).parent
    with tempfile.TemporaryDirectory() as folder:
        table, proof = Path(folder, "edges.csv"), Path(folder, "proof.json")
        columns = (column.tolist() for column in (case.u, case.v, case.profit, case.cost))
        lines = (",".join(map(str, cells)) + "\n" for cells in zip(*columns, strict=True))
        write_atomically(table, ["u,v,profit,cost\n", *lines])
        budget = "--budget", str(case.budget)
        solve = commands / "budgeted", "solve", table, *budget, "--gap", "0.01", "--json"
        seconds, megabytes = runs.isolated(_measured, (*solve, "--certificate", proof), limit=600)
        check = commands / "budgeted-verify", "certificate", table, proof, *budget
        checking = runs.isolated(_measured, check, limit=600)[0]
        return seconds, megabytes, checking


def command_against_highs(size, limit):
    header(f"The whole command on {size:,} edges", "family", "budgeted", "HiGHS", "ratio")
    ratios = []
    for family in (family for family in FAMILIES if family.structure == "general"):
        seconds = whole_command(family, size)[0]
        highs = runs.peer_run("HiGHS", family, size, 0.01, limit)
        ratios.append(highs.seconds / seconds)
        row(family, f"{seconds:.2f}", highs, f"{ratios[-1]:.1f}")
    summary("HiGHS's time over ours", ratios)


def growth(families, sizes, plot):
    small, large = sizes[-2:]
    titles = (
        *(f"{size:,}" for size in sizes),
        "ratio",
        "peak MB",
        f"check {small:,}",
        f"check {large:,}",
    )
    header("The whole command as the file grows", "family", *titles)
    series = {}
    for family in families:
        seconds, megabytes, checking = zip(*(whole_command(family, n) for n in sizes), strict=True)
        series[str(family)] = seconds
        cells = (f"{s:.2f}" for s in seconds)
        ratio, checks = seconds[-1] / seconds[-2], (f"{s:.2f}" for s in checking[-2:])
        row(family, *cells, f"{ratio:.1f}", f"{megabytes[-1]:.0f}", *checks)
    if plot:
        write_atomically(plot, _drawn(sizes, series))


def _drawn(sizes, series):
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure, text = Figure(figsize=(7, 3.6), layout="constrained"), io.StringIO()
    axes = figure.subplots()
    for name, seconds in series.items():
        axes.loglog(sizes, seconds, marker="o", label=name)
    axes.set(title="budgeted solve --gap 0.01 --certificate", xlabel="edges", ylabel="seconds")
    axes.legend()
    axes.grid(alpha=0.3)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(text, format="svg", metadata={"Date": None})
    return text.getvalue()


def capacities(size):
    header(f"b-matching on {size:,} edges at 1%", "profits", "b = 1", "b = 3", "ratio", "MB", "MB")
    for profits in ("uncorrelated", "weak", "strong"):
        pair = [Family(structure, profits, "loose") for structure in ("general", "b-matching")]
        plain, wide = (
            runs.isolated(runs.ours, family, size, 0.01, patience=600) for family in pair
        )
        memory = (f"{run.megabytes:.0f}" for run in (plain, wide))
        row(profits, plain, wide, f"{wide.seconds / plain.seconds:.2f}", *memory)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer families, a tenth of the size")
    parser.add_argument("--plot", help="save the plot of time against size as SVG")
    options = parser.parse_args()
    families, size, limit = FAMILIES, 100_000, runs.LIMIT
    if options.quick:
        families, size, limit = FAMILIES[::5], 10_000, 5
    against_peers(families, size, 0.01, limit)
    command_against_highs(size, limit)
    against_peers(families, size // 5, 0.001, limit)
    growth(GROWING[:1] if options.quick else GROWING, [size // 10, size, size * 10], options.plot)
    capacities(size)


if __name__ == "__main__":
    main()
