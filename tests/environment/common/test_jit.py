import shutil
import subprocess
import sys
from pathlib import Path

import environment

FILES = {
    "__init__.py": "",
    "factors.py": "FACTOR = 2\n",
    "parts.py": """
from environment.common.jit import part
from response.factors import FACTOR

scaled = part(lambda x: FACTOR * x)
""",
    "entry.py": """
from environment.common.jit import kernel
from response import (
    parts,
)

@kernel
def entry(x):
    return parts.scaled(x)

print(entry(10), "compiled" if entry.stats.cache_misses else "cached")
""",
}


def test_a_kernel_is_cached_until_a_file_two_imports_away_changes(tmp_path):
    """As after an upgrade, which leaves numba's cache in place."""
    for package in ("environment/common", "response"):
        (tmp_path / package).mkdir(parents=True)
    for name in ("__init__.py", "common/jit.py"):
        shutil.copy(Path(environment.__file__).parent / name, tmp_path / "environment" / name)
    for name, text in FILES.items():
        (tmp_path / "response" / name).write_text(text, encoding="utf-8")

    def run():
        return subprocess.check_output([sys.executable, "-B", "-m", "response.entry"], cwd=tmp_path).split()

    assert [run(), run()] == [[b"20", b"compiled"], [b"20", b"cached"]]
    (tmp_path / "response" / "factors.py").write_text("FACTOR = 3\n", encoding="utf-8")
    assert run() == [b"30", b"compiled"]
