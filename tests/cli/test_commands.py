"""What all commands share, tried in real pipelines."""

import csv
import io
import json
import os
import pty
import signal
import subprocess
import time
from xml.etree import ElementTree

import pytest
from helpers import COMMANDS, ENV, EXAMPLES, SQUARE, sh, solved

import dtk_tools as dtk
from dtk_tools.cli import progress

HARD = "dtk-gen graph -n 400 -p 0.9 | graph2dtk -q"
ODD_NAMES = ['a"\nh 1 0', "=cmd()", "\x1b[31mred", "$x^$\\N&amp;", "名前 x"]
ODD_GRAPH = "\n".join(
    ",".join('"' + n.replace('"', '""') + '"' for n in (ODD_NAMES[1], name)) for name in ODD_NAMES
).encode()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_version_and_bad_usage(command):
    assert b"example:" in sh(f"{command} --help").stdout
    assert sh(f"{command} --version").stdout.startswith(command.encode())
    done = sh(f"{command} --nonsense", code=2)
    assert (
        not done.stdout
        and done.stderr.count(b"\n") == 1
        and done.stderr.startswith(f"{command}: ".encode())
    )


@pytest.mark.parametrize(
    "command",
    [
        "graph2dtk",
        "ca2dtk",
        "ee-encode -k 2",
        "memkc -k 2",
        "dtk-solve -k 2",
        "run-maxsat",
        "decode-solution",
    ],
)
def test_empty_and_missing_input_are_errors(command):
    for line in (command, f"{command} no.such"):
        done = sh(line, code=2)
        assert not done.stdout and done.stderr.count(b"\n") == 1


def test_the_json_of_the_contract():
    result = solved("graph2dtk | ee-encode -k 2 | run-maxsat", SQUARE)
    solutions = result.pop("solutions")
    assert result == {
        "kind": "clique",
        "k": 2,
        "status": "optimal",
        "total": 4,
        "covered": 4,
        "uncovered": 0,
        "bound": 0,
    }
    assert sorted(name for solution in solutions for name in solution["vertices"]) == [
        "1",
        "2",
        "3",
        "4",
    ]


def test_text_csv_and_tsv():
    answer = sh("memkc -k 1", b"h -1 -2 0\n5 1 0\n2 2 0\n1 3 0\n").stdout
    assert sh("decode-solution --uncovered", answer).stdout.decode() == (
        "#  adds  covered  size  true variables\n"
        "1     6    75.0%     2  1 3\n\n"
        "1 solution covers weight 6 of 8 (75.0%); 2 uncovered.\nProven optimal for k=1.\n\nUncovered:\n  2\n"
    )
    assert (
        sh("decode-solution --format csv", answer).stdout
        == b"solution,gain,variable\n1,6,1\n1,6,3\n"
    )
    assert sh("decode-solution --format tsv --uncovered", answer).stdout == b"soft_clause\n2\n"


def test_no_solution_is_exit_0_for_the_solver_and_1_for_the_decoder():
    answer = sh("dtk-solve -k 2", b"h 1 0\nh -1 0\n").stdout
    assert answer.endswith(b"s UNSATISFIABLE\n")
    assert (
        json.loads(sh("decode-solution --format json", answer, code=1).stdout)["status"]
        == "unsatisfiable"
    )


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("ee-encode -k 2", b"graph2dtk"),
        ("decode-solution", b"graph2dtk"),
        ("graph2dtk | decode-solution", b"dtk-solve"),
        ("graph2dtk | memkc -k 1 | memkc -k 1", b"decode-solution"),
        ("graph2dtk | ee-encode -k 2 | dtk-solve -k 2", b"run-maxsat"),
        ("graph2dtk | ee-encode -k 999999999", b"lower k"),
        ("printf 'p cnf 1000000 0' | ee-encode -k 1000", b"dtk-solve"),
        ("printf 'o 1\\nv 1\\n' | decode-solution", b"--instance"),
    ],
)
def test_a_wrong_turn_is_told_the_right_one(line, advice):
    assert advice in sh(line, SQUARE, code=2).stderr


@pytest.mark.parametrize("solver", ["memkc -k 2 i", "ee-encode -k 2 i | run-maxsat rc2"])
@pytest.mark.parametrize("maker", ["graph2dtk", "ca2dtk --levels 3,2,2"])
def test_any_answer_to_an_implicit_instance_is_a_start(maker, solver, tmp_path):
    sh(f"{maker} --encoding implicit -o i; {solver} -o a", SQUARE, cwd=tmp_path)
    carried = sh("dtk-solve -k 2 --max-steps 0 --start a i", cwd=tmp_path).stdout
    assert dtk.read_answer(io.BytesIO(carried)).cost == dtk.read_answer(tmp_path / "a").cost


@pytest.mark.parametrize(("steps", "is_proven"), [(0, False), (1_000_000, True)])
def test_a_plot_of_the_fewest_claims_only_what_is_proven(steps, is_proven, tmp_path):
    graph = "dtk-gen graph -n 40 -p 0.5 | graph2dtk --complement"
    solving = f"dtk-solve --threads 1 --max-steps {steps}"
    text = sh(f"{graph} | {solving} | decode-solution --plot p.svg", cwd=tmp_path).stdout
    picture = (tmp_path / "p.svg").read_text()
    assert (b"Proven fewest" in text) == ("proven fewest" in picture) == is_proven
    assert "optimal" not in picture


def test_a_graph_without_vertices_takes_no_colour():
    line = "graph2dtk --complement | dtk-solve | decode-solution --disjoint --format json"
    result = json.loads(sh(line, b"p edge 0 0\n").stdout)
    assert (result["k"], result["k_bound"], result["solutions"]) == (0, 0, [])


def test_an_answer_is_checked_against_an_instance(tmp_path):
    sh("graph2dtk -o i; ee-encode -k 2 i -o e; run-maxsat e -o a", SQUARE, cwd=tmp_path)
    for instance in "ie":
        assert (
            b"Proven optimal" in sh(f"decode-solution a --instance {instance}", cwd=tmp_path).stdout
        )
    assert (
        b"another instance"
        in sh(f"decode-solution a --instance {EXAMPLES}/wishes.wcnf", cwd=tmp_path, code=2).stderr
    )


def test_an_earlier_output_survives_a_failure(tmp_path):
    (tmp_path / "out file").write_text("earlier")
    sh("graph2dtk -o 'out file'", b"p edge 1 1\ne 1 2\n", cwd=tmp_path, code=2)
    done = sh(f"{HARD} | (ulimit -f 1; ee-encode -k 9 -o 'out file')", cwd=tmp_path, code=3)
    assert b"cannot write" in done.stderr
    assert os.listdir(tmp_path) == ["out file"] and (tmp_path / "out file").read_text() == "earlier"


def test_output_goes_through_links_and_into_devices(tmp_path):
    (tmp_path / "link").symlink_to("target")
    sh("graph2dtk -o link", SQUARE, cwd=tmp_path)
    assert (tmp_path / "link").is_symlink()
    assert sh("graph2dtk -o /dev/stdout", SQUARE).stdout == (tmp_path / "target").read_bytes()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    "line", ["graph2dtk", "graph2dtk | memkc -k 1", "graph2dtk | memkc -k 1 | decode-solution"]
)
def test_a_full_disk_is_an_error(line):
    assert b"No space" in sh(f"{line} > /dev/full", SQUARE, code=3).stderr


def test_a_closed_pipe_is_silent():
    assert sh(f"set -o pipefail; {HARD} | ee-encode -k 90 | head -1").stderr == b""


def test_names_stay_text_everywhere(tmp_path):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    (tmp_path / "$a^$.csv").write_bytes(ODD_GRAPH)
    answer = sh("graph2dtk *.csv | ee-encode -k 4 | run-maxsat", cwd=tmp_path, env=locale).stdout

    def shown(options):
        return sh(f"decode-solution {options}", answer, cwd=tmp_path, env=locale).stdout.decode()

    assert {
        n for s in json.loads(shown("--format json"))["solutions"] for n in s["vertices"]
    } == set(ODD_NAMES)
    assert "\x1b" not in shown("--plot p.svg") and "名前 x" in shown("")
    assert ElementTree.parse(tmp_path / "p.svg").getroot().tag.endswith("svg")
    assert {row[2] for row in csv.reader(shown("--format csv").splitlines(keepends=True))} >= {
        "'=cmd()",
        ODD_NAMES[0],
    }
    assert r'label="a\"\\nh 1 0"' in shown("--format dot") and r"\\N&amp;amp;" in shown(
        "--format dot"
    )
    assert b"TSV cannot hold" in sh("decode-solution --format tsv", answer, code=2).stderr


@pytest.mark.parametrize(
    "source",
    [
        HARD,
        "dtk-gen graph -n 900 -p 0.05 | graph2dtk",
        "ca2dtk --levels 3^9,2^5",
        "dtk-gen formula --vars 90 --hard 300 --length 3 --mixed --max-weight 9",
    ],
)
def test_one_thread_and_counted_steps_repeat_to_the_byte(source):
    instance = sh(source).stdout
    line = "dtk-solve -k 4 --seed 7 --threads 1 --max-steps 300000"
    assert sh(line, instance).stdout == sh(line, instance).stdout


def test_a_long_read_shows_on_a_terminal_and_is_cleared(monkeypatch):
    shown = []
    monkeypatch.setattr(progress, "stderr_is_terminal", lambda: True)
    monkeypatch.setattr(progress, "on_stderr", shown.append)
    monkeypatch.setattr(progress, "_BUSY_SECONDS", 0)
    with progress.busy_line("graph2dtk", "reading", quiet=True):
        time.sleep(0.02)
    assert not shown
    with progress.busy_line("graph2dtk", "reading", quiet=False):
        while not shown:
            time.sleep(0.001)
    assert shown[0].startswith("\rgraph2dtk: reading, ") and shown[-1] == "\r\x1b[K"


def test_ctrl_c_in_a_terminal_shows_the_best_answer_so_far():
    ours, theirs = pty.openpty()
    line = f"trap : INT; {HARD} | ee-encode -k 3 | run-maxsat --time-limit 100 | decode-solution --format json"
    with subprocess.Popen(
        ["bash", "-c", line],
        env=ENV | {"TERM": "xterm"},
        stdout=subprocess.PIPE,
        stderr=theirs,
        start_new_session=True,
    ) as shell:
        os.close(theirs)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(ours, 1000)
        os.killpg(shell.pid, signal.SIGINT)
        assert json.loads(shell.stdout.read())["status"] == "feasible"
    os.close(ours)
    assert shell.returncode == 0 and b"run-maxsat: best" in shown


def test_a_signal_before_the_input_ends_quietly(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    command = ["dtk-solve", "-k", "1", "pipe", "-o", "out"]
    with (
        subprocess.Popen(command, env=ENV, cwd=tmp_path, stderr=subprocess.PIPE) as process,
        open(tmp_path / "pipe", "wb"),
    ):
        time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert process.stderr.read() == b""
    assert process.returncode == -signal.SIGINT and os.listdir(tmp_path) == ["pipe"]


def test_generators_follow_their_seed():
    graphs = [sh(f"dtk-gen graph -n 60 -p 0.5 --seed {seed}").stdout for seed in (1, 1, 2)]
    assert graphs[0] == graphs[1] and graphs[0].split(b"p edge")[1] != graphs[2].split(b"p edge")[1]
    assert 780 < graphs[0].count(b"\ne ") < 990
    assert sh("dtk-gen graph -n 3 -p 1").stdout.endswith(
        b"p edge 3 3\ne 1 2\ne 1 3\ne 2 3\nc dtk end\n"
    )
    assert b"p wcnf 4 10 5\n" in sh("dtk-gen formula --vars 4 --hard 6").stdout
    assert b"only 6" in sh("dtk-gen formula --vars 4 --hard 7", code=2).stderr


def test_a_tiny_pipeline_imports_no_heavy_library():
    done = sh(
        "graph2dtk | ee-encode -k 1 | run-maxsat | decode-solution",
        SQUARE,
        env={"PYTHONPROFILEIMPORTTIME": "1"},
    )
    assert not any(name in done.stderr for name in (b"numpy", b"networkx", b"pysat", b"highspy"))
