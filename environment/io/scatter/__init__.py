"""Scatter tables: how often each class of Hs occurs with each class of period."""

from environment.io.scatter.table import ScatterTable, read_scatter

__all__ = ["ScatterTable", "read_scatter"]
