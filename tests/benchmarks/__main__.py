"""Every benchmark in turn: python -m tests.benchmarks [--quick]"""

import subprocess
import sys

NAMES = """
    large proofs certified matroids requests vipr scheme capacities oracle_calls audit deep reading
"""

for name in NAMES.split():
    print(f"\n# {name}", flush=True)
    subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}", *sys.argv[1:]], check=True)
