import pytest

from longterm.study.registry import KINDS
from tests.longterm.analyses.sweep.known import KnownKeys


@pytest.fixture(autouse=True)
def known_kind(monkeypatch):
    monkeypatch.setitem(KINDS, "known", KnownKeys)
