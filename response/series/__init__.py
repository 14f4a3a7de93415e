"""Time series that other simulators wrote."""

from response.series.formats import read_series
from response.series.series import Series
from response.series.series_file import SeriesFile

__all__ = ["Series", "SeriesFile", "read_series"]
