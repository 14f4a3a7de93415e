"""Measured and hindcast sea states, read from the files that engineers have."""

from environment.io.records.options import ReadOptions
from environment.io.records.record import Record, read_records

__all__ = ["ReadOptions", "Record", "read_records"]
