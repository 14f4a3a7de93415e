"""The history of a quantity that has one series."""

from environment.common.arrays import Array
from response.protocols import History


def one_place(unit: str, time: Array, values: Array) -> History:
    return History(unit=unit, time=time, at=lambda place: values)
