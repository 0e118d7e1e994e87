"""Outside solvers: the real ones, and stand-ins that misbehave as real ones do."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from helpers import (
    ENV,
    SQUARE,
    Truth,
    need,
    random_formula,
    random_graph_case,
    sh,
    solved,
    through_expansion,
    wait_for,
)

import dtk_tools as dtk
from dtk_tools.formats.solver_output import SolverOutput
from dtk_tools.solvers.outside.table import SOLVERS

# One of three variables may be true. The optimum is 3, with variable 3.
FORMULA = b"p wcnf 4 6 9\n9 -1 -2 0\n9 -1 -3 0\n9 -2 -3 0\n1 1 0\n2 2 0\n4 3 0\n"


@pytest.fixture
def stand_in(tmp_path):
    """Makes a program of Python lines, and gives the environment in which it is on PATH."""
    (tmp_path / "tmp").mkdir()

    def make(body, name="fake"):
        path = tmp_path / name
        path.write_text(
            f"#!{sys.executable} -u\nimport os, signal, subprocess, sys, time\n{body}\n"
        )
        path.chmod(0o755)
        return {"PATH": f"{tmp_path}:{ENV['PATH']}", "TMPDIR": str(tmp_path / "tmp")}

    yield make
    wait_for(lambda: not os.listdir(tmp_path / "tmp"))


@pytest.mark.parametrize(
    "name",
    ["openwbo", "clasp", "evalmaxsat", "uwrmaxsat", "cashwmaxsat", "wmaxcdcl", "cgss", "coretrail"],
)
def test_real_solvers_agree_with_brute_force(name):
    need(SOLVERS[name].command(), name)
    for seed in range(16 if name in ("openwbo", "clasp") else 6):
        random = Random(seed)
        instance = random_formula(random) if seed % 3 else random_graph_case(random, (1, 8))[0]
        if instance.formula.weights.total < 2**31 and instance.formula.num_vars <= 12:
            Truth.of(instance).check(through_expansion(instance, 2, name), 2)


def test_the_mission_pipeline():
    need(SOLVERS["openwbo"].command(), "openwbo")
    result = solved("graph2dtk | ee-encode -k 3 | run-maxsat openwbo", SQUARE)
    assert (result["status"], result["covered"]) == ("optimal", 4)


@pytest.mark.parametrize(
    "text",
    [
        "o 3\ns OPTIMUM FOUND\nv 0010\n",
        "s OPTIMUM FOUND\r\no 3 \r\nv 00\r\nv 10",
        "o 3 0 1 0\nc verified\nv 001\ns OPTIMUM FOUND\n",
        "v 1 -2 -3 0\no 6\nv -1 -2\nv 3 -4 0\no 3\ns OPTIMUM FOUND\n",
        "v 1000\nv 0010\no 3\ns OPTIMUM FOUND\n",
        "c Predicted size is 21474s OPTIMUM FOUND\no 3\nv 3\n",
    ],
)
@pytest.mark.parametrize("chunk", [1, 1000])
def test_output_styles(text, chunk):
    output = SolverOutput(4)
    for at in range(0, len(text), chunk):
        output.feed(text[at : at + chunk].encode())
    assert (output.models()[-1], output.cost, output.status) == (b"0010", 3, "OPTIMUM")


@pytest.mark.parametrize(
    ("text", "status", "cost"),
    [
        ("o 3\ns OPTIMUM FOUND\nv 0010", "optimal", 3),
        ("o 3\nv 0010", "feasible", 3),
        ("o 0\ns OPTIMUM FOUND\nv 0010", "feasible", 3),
        ("o 5\ns OPTIMUM FOUND\nv 0100", "feasible", 5),
        ("o 7\ns OPTIMUM FOUND\nv 0000", "feasible", 3),
    ],
)
def test_claims_count_only_if_the_model_bears_them_out(stand_in, tmp_path, text, status, cost):
    result = solved(
        "run-maxsat --command 'fake {}'", FORMULA, env=stand_in(f"print({text!r}); sys.exit(30)")
    )
    assert (result["status"], result["uncovered"]) == (status, cost)
    (tmp_path / "f").write_bytes(FORMULA)
    assert (
        b'"status": "%s"' % status.encode()
        in sh("decode-solution --instance f --format json", text.encode(), cwd=tmp_path).stdout
    )


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("print('o 0\\ns OPTIMUM FOUND\\nv 1110')", b"breaks a hard clause"),
        ("print('s UNSATISFIABLE')", b"a solution exists"),
        ("print('o 0\\ns OPTIMUM FOUND')", b"no model"),
        ("print('v one two')", b"cannot be read"),
        ("os.kill(os.getpid(), signal.SIGKILL)", b"signal 9"),
        ("print('s UNKNOWN'); sys.exit('ERROR: weight too large')", b"weight too large"),
        ("sys.exit('no licence')", b"no licence"),
    ],
)
def test_a_solver_that_fails_or_lies_gives_exit_3(stand_in, body, message):
    done = sh("run-maxsat --command fake", FORMULA, env=stand_in(body), code=3)
    assert not done.stdout and message in done.stderr and b"fake" in done.stderr


def test_each_solver_gets_a_file_in_its_dialect_with_its_arguments(stand_in):
    body = (
        "text = open(sys.argv[2]).read(); assert os.path.isfile(sys.argv[2]) and sys.argv[1] == '-x'\n"
        "assert text.startswith('h ') and '\\n5 0' not in text; print('o 3\\ns OPTIMUM FOUND\\nv 0010')"
    )
    result = solved("run-maxsat nuwls-c -- -x", FORMULA + b"5 0\n", env=stand_in(body, "nuwls-c"))
    assert (result["status"], result["uncovered"]) == ("optimal", 8)


def test_a_solver_without_a_model_at_cost_0_is_run_again_where_cost_0_is_out_of_reach(stand_in):
    body = (
        "if open(sys.argv[1]).read().startswith('p wcnf 1 '): print('o 0'); os.abort()\n"
        "signal.signal(signal.SIGTERM, lambda *_: sys.exit(print('v 10'))); print('o 1'); time.sleep(99)"
    )
    assert (
        solved("run-maxsat spb-maxsat", b"1 1 0\n", env=stand_in(body, "spb-maxsat"))["status"]
        == "optimal"
    )


def is_gone(pid):
    plain = ENV | {"LD_PRELOAD": ""}  # ps hangs if AddressSanitizer is preloaded into it
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], env=plain, capture_output=True).stdout
    return state.strip()[:1] in (b"", b"Z")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stubborn_noisy_solver_and_its_children_are_ended(stand_in, tmp_path, number):
    body = (
        "signal.signal(signal.SIGTERM, signal.SIG_IGN); child = subprocess.Popen(['sleep', '99'])\n"
        "print('o 5\\nv 0100'); time.sleep(0.2)\n"
        "open('p', 'w').write(f'{os.getpid()} {child.pid}'); os.rename('p', 'pids')\n"
        "while True: print('c noise\\n' * 9999); time.sleep(0.01)"
    )
    (tmp_path / "f").write_bytes(FORMULA)
    with subprocess.Popen(
        ["run-maxsat", "--command", "fake", "f"],
        env=ENV | stand_in(body),
        cwd=tmp_path,
        stdout=subprocess.PIPE,
    ) as process:
        wait_for((tmp_path / "pids").exists)
        process.send_signal(number)
        assert number == signal.SIGKILL or process.stdout.read().endswith(
            b"o 5\ns SATISFIABLE\nv 0100\n"
        )
    wait_for(lambda: all(map(is_gone, (tmp_path / "pids").read_text().split())))


def test_no_model_at_the_time_limit_is_unknown(stand_in):
    done = sh("run-maxsat --command fake --time-limit 0.2", FORMULA, env=stand_in("time.sleep(99)"))
    assert done.stdout.endswith(b"s UNKNOWN\n")


def test_names():
    assert b"did you mean 'openwbo'" in sh("run-maxsat opnwbo", code=2).stderr
    assert b"dist is not installed" in sh("run-maxsat dist", code=3).stderr
    assert [line.split()[0] for line in sh("run-maxsat --list").stdout.decode().splitlines()] == [
        "dtk",
        "local",
        *SOLVERS,
    ]


def test_the_language_server_is_not_the_solver_ccls(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    for text, found in (("textDocument/didOpen", False), ("o 1", True)):
        (tmp_path / "ccls").write_text(f"#!/bin/sh\necho {text}\n")
        (tmp_path / "ccls").chmod(0o755)
        assert (SOLVERS["ccls"].command() is not None) == found


def test_a_solver_is_signalled_before_its_own_cut_off(tmp_path, monkeypatch, caplog):
    program = tmp_path / "spb-maxsat"
    program.write_text("#!/bin/sh\ntrap 'echo v 10; exit' TERM\necho o 1\nsleep 100 & wait\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setitem(SOLVERS, "spb-maxsat", SOLVERS["spb-maxsat"]._replace(cut_off=3))
    instance = dtk.Instance.from_clauses([[-1, -2]], [[1], [2]])
    assert dtk.run_maxsat(instance, "spb-maxsat").solutions == [b"10"]
    assert "ends by itself" in caplog.text


def test_ctrl_z_suspends_the_solver_too(tmp_path):
    def state(pid):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]

    def catches_ctrl_z(pid):
        caught = Path(f"/proc/{pid}/status").read_text().partition("SigCgt:")[2].split()[0]
        return int(caught, 16) >> signal.SIGTSTP - 1 & 1

    need(os.path.exists("/proc/self/stat"), "/proc")
    (tmp_path / "f").write_text("1 1 0\n")
    command = ["run-maxsat", "--command", "sh -c 'echo $$ > pid; exec sleep 100' {}", "f"]
    settings = {"env": ENV, "cwd": tmp_path, "process_group": 0, "stdout": subprocess.DEVNULL}
    with subprocess.Popen(command, **settings) as process:
        try:
            wait_for(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text())
            solver = int((tmp_path / "pid").read_text())
            wait_for(lambda: catches_ctrl_z(process.pid))
            process.send_signal(signal.SIGTSTP)  # once: a second would suspend it again on waking
            wait_for(lambda: state(process.pid) == "T")
            wait_for(lambda: state(solver) == "T")
            process.send_signal(signal.SIGCONT)
            wait_for(lambda: state(solver) != "T")
        finally:
            process.send_signal(signal.SIGCONT)
            process.terminate()
    assert process.returncode == 0
