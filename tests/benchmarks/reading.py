"""Time and memory to read a table of 10⁵ and 10⁶ rows, beside pandas on the same files.

    python -m tests.benchmarks.reading [--quick]

Each read runs in a fresh process, after its imports. pandas makes floats and numbers no vertex,
so it does less. Other formats follow, each beside the usual library's reader, which builds no
instance. Seconds are processor time.
Targets: ten times the rows take at most 12 times as long, under 1 GB.
"""

import json
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import click

PEOPLE = ["Ann Lee", "Max Minton", "Summer Wu", "Olga Kovac", "Jasmin Patel", "Tom Hughes"]
"""Some hold a word that labels a summary row, which the reader must rule out."""
ROWS = {
    "integers": lambda r, n: f"{r.randrange(n)},{r.randrange(n)},{whole(r)},{whole(r)}",
    "17-digit floats": lambda r, n: f"{r.randrange(n)},{r.randrange(n)},{real(r)},{real(r)}",
    "quoted names": lambda r, n: (
        f'"Worker, {r.randrange(n)}","Task {r.randrange(n)}",{whole(r)},{whole(r)}'
    ),
    "people's names": lambda r, n: (
        f"{r.choice(PEOPLE)} {r.randrange(n)},Task {r.randrange(n)},{whole(r)},{whole(r)}"
    ),
    "decimal commas": lambda r, n: (
        f"{r.randrange(n)};{r.randrange(n)};{real(r):.2f};{real(r):.2f}".replace(".", ",")
    ),
}


def whole(rng):
    return rng.randint(1, 10**4)


def real(rng):
    return rng.random() * 10**4


def write_table(path, kind, size):
    rng = random.Random(0)
    with path.open("w") as stream:
        stream.write("u;v;profit;cost\n" if kind == "decimal commas" else "u,v,profit,cost\n")
        stream.writelines(ROWS[kind](rng, size // 5) + "\n" for _ in range(size))


def measure(reader, path, kind):
    """Runs in the fresh process, and prints the seconds, the peak in MB and the rows read."""
    if reader == "budgeted":
        from budgeted import read

        start = time.process_time()
        kept = read(path, budget=10**6).ids
    else:
        import pandas

        dialect = {"sep": ";", "decimal": ","} if kind == "decimal commas" else {}
        start = time.process_time()
        kept = pandas.read_csv(path, dtype={"u": str, "v": str}, **dialect)
    seconds = time.process_time() - start
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 10**6
    print(json.dumps([seconds, peak, len(kept)]))


def run(reader, path, kind, size, repeats):
    program = "import sys; from tests.benchmarks.reading import measure; measure(*sys.argv[1:])"
    command = [sys.executable, "-W", "ignore", "-c", program, reader, str(path), kind]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(repeats)]
    if any(rows != size for _, _, rows in runs):
        raise RuntimeError(f"{reader} lost rows of {path}")
    return statistics.median(seconds for seconds, _, _ in runs), max(peak for _, peak, _ in runs)


def other_formats(folder, size):
    """Each format's name, file and options, and its peer's name and reader."""
    import networkx
    import pandas
    import scipy.io

    rng, side = random.Random(0), round(size**0.5)
    graph = networkx.gnm_random_graph(size // 3, size, seed=0)
    for _, _, attributes in graph.edges(data=True):
        attributes.update(profit=whole(rng), cost=round(real(rng), 2))
    networkx.write_gml(graph, path := folder / "graph.gml")
    yield "GML", path, {"budget": 1}, "networkx", networkx.read_gml
    networkx.write_graphml(graph, path := folder / "graph.graphml")
    yield "GraphML", path, {"budget": 1}, "networkx", networkx.read_graphml
    networkx.to_pandas_edgelist(graph).to_excel(path := folder / "table.xlsx")
    yield "xlsx", path, {"budget": 1}, "pandas", pandas.read_excel
    adjacency = networkx.to_scipy_sparse_array(graph, weight="profit")
    scipy.io.mmwrite(path := folder / "graph.mtx", adjacency, symmetry="symmetric")
    yield "Matrix Market", path, {}, "SciPy", scipy.io.mmread
    cells = [[whole(rng) for _ in range(side)] for _ in range(side)]
    pandas.DataFrame(cells).to_csv(path := folder / "matrix.csv")
    yield "matrix", path, {"matrix": True}, "pandas", pandas.read_csv


def compare_formats(folder, size):
    import budgeted

    print(f"\n| format | budgeted, {size:,} elements, s | peer | peer, s |\n|---|---:|---|---:|")
    for name, path, options, peer, read in other_formats(folder, size):
        ours, theirs = (
            min(timeit.repeat(reader, timer=time.process_time, repeat=2, number=1))
            for reader in (partial(budgeted.read, path, **options), partial(read, path))
        )
        print(f"| {name} | {ours:.2f} | {peer} | {theirs:.2f} |", flush=True)


@click.command()
@click.option("--quick", is_flag=True, help="A tenth of the rows, and one run of each.")
def main(quick):
    sizes = (10**4, 10**5) if quick else (10**5, 10**6)
    print(f"| table | reader | {sizes[0]:,} rows, s | {sizes[1]:,} rows, s | ratio | peak, MB |")
    print("|---|---|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        paths = {size: Path(folder, f"{size}.csv") for size in sizes}
        for kind in ROWS:
            for size, path in paths.items():
                write_table(path, kind, size)
            for reader in ("budgeted", "pandas"):
                runs = [run(reader, paths[size], kind, size, 1 if quick else 5) for size in sizes]
                (small, _), (large, peak) = runs
                cells = [f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}", f"{peak:.0f}"]
                print("| " + " | ".join([kind, reader, *cells]) + " |", flush=True)
        compare_formats(Path(folder), sizes[0])


if __name__ == "__main__":
    main()
