"""The wall time and peak memory of `longterm demo`, with nothing compiled and then again. Needs Linux.

python benchmarks/demo_cold.py
"""

import os
import subprocess
import sys
import tempfile
import time

with tempfile.TemporaryDirectory() as folder:
    caches = {name: f"{folder}/{name}" for name in ("NUMBA_CACHE_DIR", "MPLCONFIGDIR")}
    for label in ("cold", "warm"):
        start = time.perf_counter()
        command = [sys.executable, "-m", "longterm", "demo", "--jobs", "2"]
        demo = subprocess.Popen(command, cwd=folder, env=os.environ | caches, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(demo.pid, 0)
        if status:
            sys.exit("The demo failed.")
        print(f"{label}: {time.perf_counter() - start:.0f} s, {usage.ru_maxrss / 1024:.0f} MB")
