"""A function's parameters named hs, tp and seed get those, wherever they stand."""

import functools
import tomllib

import pytest

import longterm
from tests.longterm.projects import STUDY


def simulated(function):
    study = tomllib.loads(STUDY) | {"response": {"kind": "python", "function": function}}
    return longterm.simulate(study, hs=5.0, tp=11.0)


def decorated(function):
    return functools.wraps(function)(lambda *arguments: function(*arguments))


def swapped(tp, hs, seed):
    return 100 * hs + tp


@pytest.mark.parametrize(
    "function",
    [
        swapped,
        decorated(swapped),
        functools.wraps(swapped)(lambda hs, tp, seed: swapped(tp, hs, seed)),
        lambda seed, T_p, H_s: 100 * H_s + T_p,
        lambda tp, a, b: 100 * a + tp,
        lambda *, seed, tp, hs: 100 * hs + tp,
        lambda hs, tp, gain=100, seed=0: gain * hs + tp,
        lambda a, b, c: 100 * a + b,
        lambda hs, peak, seed, tp=3: 100 * hs + peak,
        lambda *case: 100 * case[0] + case[1],
        lambda hs, *rest: 100 * hs + rest[0],
    ],
)
def test_known_names_are_bound_by_name_and_others_by_position(function):
    document = simulated(function)
    assert (document["responses"]["response"]["maxima"], document["warnings"]) == ([511.0], [])


@pytest.mark.parametrize(
    ("function", "name"),
    [(lambda hs, tz, seed: hs, "tz"), (lambda period, x, seed: x, "period"), (lambda hs, tp, gamma=3.3: hs, "gamma")],
)
def test_a_name_that_expects_something_else_is_warned_of(function, name):
    assert [f"'{name}'" in warning for warning in simulated(function)["warnings"]] == [True]


def test_a_function_in_a_file_is_bound_by_name(project, undisturbed):
    project.edit("model.py", "maximum(hs, tp, seed)", "maximum(tp, hs, seed)")
    assert project.run()[0]["responses"] == undisturbed["responses"]


def test_runs_that_were_stored_with_swapped_arguments_are_not_reused(project, monkeypatch):
    from response.external.function.arguments import Binding

    project.edit("model.py", "maximum(hs, tp, seed)", "maximum(seed, tp, hs)")
    project.edit("model.py", " * hs * ", " * tp * ")
    with monkeypatch.context() as patch:  # as release 0.1 called it
        patch.setattr("response.external.function.from_file.binding_of", lambda function: Binding())
        project.run()
    assert [project.run()[1] for _ in range(2)] == [60, 0]
