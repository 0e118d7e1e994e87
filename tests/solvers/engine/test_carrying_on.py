"""--start, checkpoints and --cluster."""

import json
import signal
import subprocess
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from random import Random

import networkx as nx
import pytest
from helpers import (
    ENV,
    EXAMPLES,
    SQUARE,
    Truth,
    graph_instance,
    need,
    random_formula,
    sh,
    solved,
    wait_for,
)

import dtk_tools as dtk
from dtk_tools.solvers.engine.board import Board
from dtk_tools.solvers.engine.rounds import Parcel, search_round
from dtk_tools.solvers.shapes import recognise, with_tasks

HARD = "dtk-gen graph -n 400 -p 0.9 | graph2dtk -o hard"
SHAPES = {
    "cliques": lambda: graph_instance(nx.gnp_random_graph(200, 0.8, 1)),
    "rows": lambda: dtk.encode_model(dtk.read_model(levels="3^12")),
    "general": lambda: dtk.read_instance(EXAMPLES / "wishes.wcnf"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_result_is_never_worse_than_a_start(shape):
    instance = SHAPES[shape]()
    earlier = [dtk.solve(instance, k, seed=k, threads=1, max_steps=60_000) for k in (2, 4, 6)]
    merged = dtk.solve(instance, 4, start=earlier, max_steps=0)
    assert merged.covered >= max(sum(answer.gains[:4]) for answer in earlier)


def test_starts_are_recombined(tmp_path):
    sh("graph2dtk -o i", SQUARE, cwd=tmp_path)
    (tmp_path / "bits").write_text("o 1\nv 11000110\n")
    (tmp_path / "literals").write_text("s SATISFIABLE\nv -1 -2 3 4\n")
    assert (
        solved("dtk-solve -k 2 i --start bits --start literals --max-steps 0", cwd=tmp_path)[
            "covered"
        ]
        == 4
    )


def test_a_bound_from_a_file_is_not_believed():
    for seed in range(30):
        instance = random_formula(Random(seed))
        weak = dtk.solve(instance, 1)
        boastful = weak._replace(k=3, status="optimal", bound=weak.cost)
        Truth.of(instance).check(dtk.solve(instance, 3, start=[boastful], time_limit=100), 3)


@pytest.mark.parametrize("text", ["v 10100\n", "v 1010\n", None])
def test_an_answer_to_another_instance_is_refused_by_name(tmp_path, text):
    sh(
        "graph2dtk -o i; graph2dtk --complement <(echo p edge 4 0) | memkc -k 1 -o other",
        SQUARE,
        cwd=tmp_path,
    )
    if text:
        (tmp_path / "other").write_text(text)
    assert sh("dtk-solve -k 2 i --start other", cwd=tmp_path, code=2).stderr.startswith(
        b"dtk-solve: other: "
    )


@contextmanager
def running(*command, **settings):
    with subprocess.Popen(command, env=ENV, **settings) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_killed_run_leaves_an_answer_to_start_from(tmp_path):
    sh(HARD, cwd=tmp_path)
    with running(
        "dtk-solve",
        "-k",
        "3",
        "hard",
        "-o",
        "out",
        "--time-limit",
        "0",
        "--threads",
        "1",
        cwd=tmp_path,
    ):
        wait_for((tmp_path / "out").exists)
    saved = solved("cat out", cwd=tmp_path)
    assert (
        solved("dtk-solve -k 3 hard --start out --max-steps 0", cwd=tmp_path)["covered"]
        >= saved["covered"]
        > 0
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_a_round_hands_back_what_it_was_given_or_better(shape):
    instance = SHAPES[shape]()
    board = Board(recognise(instance), 3)
    for seed in range(2):
        before = board.covered
        parcel, _ = search_round(
            shape, with_tasks, instance, 3, Parcel.pack(board, Random(0)), seed, 0.2
        )
        returned = Board(recognise(instance), 3)
        parcel.unpack(returned)
        parcel.unpack(board)
        assert returned.answer(instance, 3).covered >= max(before, 1)


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two workers, all on loopback."""
    need(find_spec("distributed"), "Dask")
    from distributed import Client

    with ExitStack() as stack:

        def dask(*arguments):
            local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
            return stack.enter_context(
                running("dask", *arguments, *local, cwd=tmp_path, stderr=subprocess.DEVNULL)
            )

        contact = tmp_path / "scheduler.json"
        scheduler = dask("scheduler", "--port", "0", "--scheduler-file", contact)
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        workers = [
            dask("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path)
            for _ in "ab"
        ]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, scheduler, workers


def test_a_cluster_outlives_a_worker_and_then_its_scheduler(cluster, tmp_path):
    from distributed import Client

    address, scheduler, workers = cluster
    sh(HARD, cwd=tmp_path)
    command = ("dtk-solve", "-k", "4", "hard", "--cluster", address, "--time-limit", "0")
    with running(*command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as solver:
        with Client(address) as client:
            seen = set()

            def rounds():
                seen.update(
                    key for keys in client.processing().values() for key in keys if "round" in key
                )
                return len(seen)

            wait_for(lambda: rounds() >= 3)
            workers[0].send_signal(signal.SIGKILL)
            before = rounds()
            wait_for(lambda: rounds() >= before + 2)
        scheduler.kill()
        answer, messages = solver.communicate(timeout=60)
    assert solver.returncode == 0 and solved("cat", answer)["status"] == "feasible"
    assert b"the scheduler is lost" in messages and b"came back from the cluster" in messages
    assert b"Traceback" not in messages

    unreachable = sh(f"dtk-solve -k 4 hard --cluster {address}", cwd=tmp_path, code=3)
    assert unreachable.stderr.count(b"\n") == 1 and address.encode() in unreachable.stderr


def test_there_is_no_default_address():
    assert (
        b"--cluster is empty"
        in sh("graph2dtk -q | dtk-solve -k 1 --cluster ''", SQUARE, code=2).stderr
    )
