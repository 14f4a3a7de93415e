"""The form in which work travels, so that a scheduler needs no Longterm and a worker with another is found out."""

import pickle
from collections.abc import Callable
from functools import cache
from typing import Any

from threadpoolctl import threadpool_limits

from longterm.execution.tracking.digests import code_digest
from response.external.function.installed import OUR_PACKAGES


def our_code() -> str:
    return code_digest(*OUR_PACKAGES)


def carry_out(work: bytes) -> bytes:
    _use_one_blas_thread()
    return pickle.dumps(pickle.loads(work)())


@cache
def _use_one_blas_thread() -> None:
    """As a local run does, for the same last digits. It is never undone, since tasks in threads overlap."""
    import scipy.linalg  # noqa: F401  (only a library that is loaded can be limited)

    threadpool_limits(1, "blas")


def portable() -> Callable[[str, bytes, bool], tuple[str, Any]]:
    """An inner function is sent whole, where one of a module is sent by name. Faults go back as plain text."""

    def longterm_task(code: str, work: bytes, in_child: bool) -> tuple[str, Any]:
        import socket

        try:
            from longterm.execution.cluster.child import carry_out_in_child
            from longterm.execution.cluster.task import carry_out, our_code
        except ImportError:
            return "other code", socket.gethostname()
        if our_code() != code:
            return "other code", socket.gethostname()
        try:
            return carry_out_in_child(code, work) if in_child else ("done", carry_out(work))
        except Exception as error:
            return "failed", f"{socket.gethostname()}: {type(error).__name__}: {error}"

    return longterm_task
