"""Time series that other simulators wrote."""

from response.external.series.formats import read_series
from response.external.series.series import Series
from response.external.series.series_file import SeriesFile

__all__ = ["Series", "SeriesFile", "read_series"]
