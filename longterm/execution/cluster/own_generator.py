"""Keeps dask away from the `random` module's generator, which a user's function may have seeded."""

import random
import sys
from importlib.util import module_from_spec

_DASK = ("dask", "distributed", "tornado")


def give_dask_its_own_generator() -> None:
    """A worker draws from `random` in other threads, as when it samples a message for its size.

    Each such draw would be missing from the function's sequence, and its run would get another number.
    """
    spec = random.__spec__
    assert spec and spec.loader
    spec.loader.exec_module(copy := module_from_spec(spec))
    stand_ins = {id(random): copy} | {
        id(getattr(random, name)): getattr(copy, name) for name in random.__all__ if name.islower()
    }
    for name, module in tuple(sys.modules.items()):
        if module and name.partition(".")[0] in _DASK:
            names = vars(module)
            names.update({key: stand_ins[id(value)] for key, value in tuple(names.items()) if id(value) in stand_ins})
