"""A dask cluster on loopback, and what is sent to one."""

import logging
import os
import shutil
import socket
import subprocess
import sys
import tomllib
from contextlib import closing
from functools import partial

import numpy as np
import pytest

import longterm
from environment.sea_states import SeaState, SeaStates
from longterm.examples import FOLDER
from longterm.execution.backend import open_backend
from longterm.execution.cluster import connection, function
from longterm.execution.cluster.bundle import Unpacked, pack
from longterm.execution.executor import Executor
from longterm.execution.job import Job, Run
from longterm.execution.reducers import Maxima
from longterm.execution.tracking.identity import Identity
from longterm.execution.tracking.watching import Seen
from longterm.study.loading import load_study
from response.external.function.simulator import FunctionSimulator
from tests.longterm.execution.test_executor import ANALYSES, analysed, with_series
from tests.longterm.projects import Project, wait_for
from tests.studies import drilling_riser

LOOPBACK = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}


@pytest.fixture
def cluster(tmp_path):
    """A scheduler in this process, as yet without workers."""
    from distributed import Scheduler, SpecCluster

    options = {**LOOPBACK, "port": 0, "allowed_failures": 1}
    with SpecCluster(scheduler={"cls": Scheduler, "options": options}, silence_logs=logging.CRITICAL) as cluster:
        yield cluster


@pytest.fixture
def start_worker(cluster, tmp_path):
    started = []

    def start():
        options = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0 --no-nanny --nthreads 2".split()  # noqa: SIM905
        arguments = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, *options]
        environment = os.environ | {
            "DASK_TEMPORARY_DIRECTORY": str(tmp_path),
            "MISCHIEF": "exec(globals().get('ORDER', ''))",
        }
        started.append(subprocess.Popen(arguments, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL))
        return started[-1]

    yield start
    for worker in started:
        worker.kill()
        worker.wait()


def test_workers_give_the_local_numbers_though_one_is_killed(project, undisturbed, cluster, start_worker, monkeypatch):
    workers, address = (
        {str(worker.pid): worker for worker in (start_worker(), start_worker())},
        cluster.scheduler_address,
    )
    wait_for(lambda: len(cluster.scheduler.workers) == 2)

    # The worker dies inside a call, so the runs in its hands are lost.
    kill = "os.mkdir(HERE / 'killed'), os.kill(os.getppid(), 9), os._exit(1)"
    once = f"try: calls >= 30 and ({kill})\nexcept FileExistsError: pass"
    project.edit("model.py", "sleep(0)", "sleep(0.01)")  # time for any other thread to draw from the seeded generator
    project.edit("model.py", "HERE =", f"ORDER = {once!r}\nHERE =")
    results, made = project.run(scheduler=address)
    assert results == undisturbed and made > 60 and len(set(project.callers()) - {*workers, str(os.getpid())}) == 2
    wait_for(lambda: any(worker.poll() for worker in workers.values()))
    assert project.run() == (undisturbed, 0)

    states, seeds, heard = SeaStates(np.linspace(3, 9, 70), np.linspace(15, 9, 70)), np.arange(1, 71), []
    with open_backend(None, scheduler=address) as backend:
        executor = Executor(backend, load_study(drilling_riser()), duration=60)
        here = executor.structure.model.simulate(states, seeds)
        there = executor.simulate(states, seeds, lambda at, values: heard.append(len(at)))
    assert sum(heard) == 70 and len(heard) > 1
    assert there["moment"].tolist() == here["moment"].tolist()

    with monkeypatch.context() as patch, pytest.raises(longterm.InputError, match="has another Longterm"):
        patch.setattr(connection, "our_code", lambda: "an older one")
        project.run(scheduler=address, store=None)

    project.edit("model.py", repr(once), repr("1 / 0"))
    with pytest.raises(longterm.InputError, match=r"ZeroDivisionError.*model\.py, line"):
        project.run(scheduler=address)

    project.edit("model.py", repr("1 / 0"), repr("os._exit(7)"))
    with pytest.raises(longterm.InputError, match=r"ended its process.*model\.py:maximum\(hs=.*exit code 7"):
        project.run(scheduler=address)

    cluster.scheduler.allowed_failures = 0
    project.edit("model.py", repr("os._exit(7)"), repr("os.kill(os.getppid(), 9)"))
    with pytest.raises(longterm.InputError, match=r"ended every worker.*model\.py:maximum\(hs="):
        project.run(scheduler=address)


@pytest.fixture
def two_workers(cluster, start_worker):
    start_worker(), start_worker()
    wait_for(lambda: len(cluster.scheduler.workers) == 2)
    return cluster.scheduler_address


@pytest.mark.slow
def test_a_sweep_and_fatigue_of_a_function_are_the_same_on_two_workers(project, command, two_workers):
    with_series(project).edit("model.py", "sleep(0)", "sleep(0.01)")  # time for dask to draw from `random`
    for name, (_, runs) in ANALYSES.items():
        here, _ = analysed(project, command, name)
        assert analysed(project, command, name, "--scheduler", two_workers, "--out", project.out) == (here, runs)
        assert str(os.getpid()) not in project.callers()[-runs:]
        assert analysed(project, command, name, "--out", project.out) == (here, 0)


@pytest.mark.slow
def test_a_sweep_and_fatigue_of_a_riser_are_the_same_on_two_workers(two_workers, tmp_path, monkeypatch):
    monkeypatch.chdir(FOLDER / "riser-fatigue")
    study = tomllib.loads((FOLDER / "riser-fatigue" / "study.toml").read_text(encoding="utf-8"))
    study["fatigue"] |= {"runs": 24, "run_hours": 0.05}
    vary = {"environment.depth": [study["environment"]["depth"] + change for change in (0, 1)]}
    for analysis in (
        partial(longterm.sweep, study, vary, hs=5, tp=10, seeds=20, duration=60),
        partial(longterm.sweep, study, vary, wave_height=5, wave_period=10),
        partial(longterm.fatigue, study),
    ):
        here = analysis(jobs=1)
        assert analysis(scheduler=two_workers, store=tmp_path / "out") == here
        assert analysis(store=tmp_path / "out") == here


def test_workers_that_all_end_and_stay_away_are_not_waited_for(project, cluster, start_worker, monkeypatch):
    monkeypatch.setattr(connection, "RESTART_SECONDS", 0)
    project.edit("model.py", "HERE =", "ORDER = 'os.kill(os.getppid(), 9)'\nHERE =")
    start_worker()
    with pytest.raises(longterm.InputError, match=r"model\.py:maximum\(hs=.*none came back"):
        project.run(scheduler=cluster.scheduler_address)


def test_a_scheduler_without_workers_is_waited_for_until_it_is_lost(project, cluster, command, monkeypatch):
    def notice(words):
        said.append(words)
        cluster.close()

    said = []
    monkeypatch.setattr(connection, "notice", notice)
    outcome = command("run", project.study, "--out", "out", "--scheduler", cluster.scheduler_address)
    assert "no workers. Waiting" in said[0]
    assert outcome.code == 2 and "was lost" in outcome.err and len(outcome.err.splitlines()) == 1


def test_an_unreachable_scheduler_is_named_and_the_store_still_serves(project, command, monkeypatch, undisturbed):
    monkeypatch.setattr(connection, "CONNECT_SECONDS", 0.3)
    project.run()
    with closing(socket.socket()) as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        outcome = command("run", project.study, "--out", project.out, "--scheduler", address)
    assert outcome.code == 2 and len(outcome.err.splitlines()) == 1
    assert f"cannot reach a dask scheduler at {address}" in outcome.err
    assert project.run() == (undisturbed, 0)


@pytest.mark.parametrize("address", ["", "127.0.0.1", "http://127.0.0.1:1", "127.0.0.1:99999"], ids=range(4))
def test_a_malformed_address(project, address):
    with pytest.raises(longterm.InputError, match="no scheduler's address"):
        project.run(scheduler=address)


def test_a_command_and_a_missing_extra_are_refused(project, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(longterm.InputError, match=r'pip install "\.\[cluster\]"'):
        project.run(scheduler="127.0.0.1:1")
    keys = f'"command"\ncommand = [{sys.executable!r}, "{{hs}}", "{{tp}}"]'
    project.edit("study.toml", '"python"\nfunction = "model.py:maximum"', keys)
    with pytest.raises(longterm.InputError, match="cannot use a scheduler"):
        project.run(scheduler="127.0.0.1:1")
    assert not project.out.exists()


def bundle_of(project):
    sent = load_study(project.study).structure().model.function
    return sent, pack(sent, Identity(folder=project.folder, parts={}), Seen())


def test_two_studies_stay_apart_on_a_worker_that_sees_neither_folder(tmp_path):
    cases, work, expected = [Run(seed, SeaState(5.0, 10.0), seed) for seed in range(1, 9)], [], []
    for gain in (2, 5):
        project = Project.new(tmp_path / str(gain))
        project.write("helper.py", f"GAIN = {gain}")
        sent, bundle = bundle_of(project)
        expected += [sent(5.0, 10.0, case.seed) for case in cases]
        setup = Job(Maxima(), FunctionSimulator(sent)), bundle
        work += [function._Task("maximum", str(project.folder), [case], setup) for case in cases]
        shutil.rmtree(project.folder)
    replies = [task() for task in work]
    assert [row["response"] for reply in replies for row in reply.calls[0].results.values()] == expected
    assert tmp_path / "5" / "drag.dat" in replies[-1].calls[0].seen.read
    for gain in (2, 5):
        function._unpacked.pop(str(tmp_path / str(gain)))[1].close()


def test_a_worker_with_other_code_at_the_same_path_uses_what_was_sent(project):
    sent, bundle = bundle_of(project)
    expected = sent(5.0, 10.0, 1)
    project.write("helper.py", "GAIN = 7")
    with closing(Unpacked(bundle)) as unpacked:
        assert unpacked.function(5.0, 10.0, 1) == expected
