import re
from pathlib import Path

from pytest import approx

ROOT = Path(__file__).parents[2]


def test_the_python_page_runs_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(
        "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.S)),
        names,
    )
    assert Path("my-study/results/report.html").is_file()
    assert names["results"].table().long_term[0] == approx(2162, rel=0.06)
