"""Every benchmark in turn: python -m tests.benchmarks [--quick]"""

import subprocess
import sys

for name in ("large", "certified", "scheme", "oracle_calls", "audit", "reading"):
    print(f"\n# {name}", flush=True)
    subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}", *sys.argv[1:]], check=True)
