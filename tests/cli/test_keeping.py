"""A suite that is kept beside a model that changes."""

import json
import re

import pytest
from helpers import sh

MODEL = "OS: Linux, macOS | mac, Win\nPy: 3.9, 3.10, 3.11\nDebug: on, off\nDB: pg, =my\n"
CAR = """features
\tCar {abstract}
\t\tmandatory
\t\t\tEngine {abstract}
\t\t\t\talternative
\t\t\t\t\tGas
\t\t\t\t\tElectric
\t\toptional
\t\t\tTow
\t\t\t"Heat & pump"
"""


@pytest.fixture
def run(tmp_path):
    def run(model, options, code=0):
        (tmp_path / "model").write_text(model)
        done = sh(f"dtk-suite model --max-steps 50000 {options}", cwd=tmp_path, code=code)
        return done.stdout.decode(), done.stderr.decode()

    return run


def table(text):
    return [line.split("\t") for line in text.splitlines()]


@pytest.mark.covering
@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"], ids=["plain", "marked"])
@pytest.mark.parametrize("end", [b"\n", b"\r\n"], ids=["lf", "crlf"])
@pytest.mark.parametrize(
    ("name", "first"),
    [("s.tsv", ""), ("s.csv", ""), ("s.json", "--format github"), ("s", "/f:json")],
)
def test_an_unchanged_model_gives_the_old_bytes(name, first, end, mark, run, tmp_path):
    run(MODEL, f"--keep {name} -o {name} {first}")
    path = tmp_path / name
    path.write_bytes(old := mark + path.read_bytes().replace(b"\n", end))
    assert (b"OS,Py" in old) == (name == "s.csv")
    _, said = run(MODEL, f"--keep {name} -o {name} --seed 5 --certify")
    assert path.read_bytes() == old and "Kept 9 rows." in said and "No further row" in said
    _, said = run(MODEL.replace("3.9", "3.12"), f"--keep {name} -o {name}")
    assert "Kept 6 rows; changed 3 cells in 3 rows." in said and b"3.9" not in path.read_bytes()


def test_a_row_that_adds_nothing_or_stands_twice_stays(run, tmp_path):
    (tmp_path / "s").write_text(old := "B\tA\n1\t1\n2\t2\n1\t1\n")
    assert run("A: 1, 2\nB: 1, 2\n", "-t 1 --keep s")[0] == old
    assert run("A: 1, 2, 3\nB: 1, 2\n", "-t 1 --keep s")[0].startswith(old)
    assert "more than k" in run("A: 1, 2\nB: 1, 2\n", "-k 2 --keep s", code=2)[1]


def test_columns_come_and_go(run, tmp_path):
    (tmp_path / "s").write_text(old := run(MODEL, "")[0])
    new, said = run(MODEL.replace("Debug: on, off", "Arch: x, y, ~z"), "--keep s")
    assert [row[:2] + row[3:] for row in table(new)[:10]] == [r[:2] + r[3:] for r in table(old)]
    assert all(row[2] != "~z" for row in table(new)[:10])
    assert "filled the column Arch; removed the column Debug." in said and "(100.0%)" in said


def test_nothing_but_a_suite_replaces_one(run, tmp_path):
    (tmp_path / "s").write_text(old := run(MODEL, "")[0])
    for options in ("--uncovered", "/s", "--why OS=Win", "--format text", "-k 0", "-k 3"):
        run(MODEL, f"--keep s -o s {options}", code=2)
    run("A: 1, 2\n", "--keep s -o s", code=2)
    run(MODEL, "--existing s -o s", code=2)
    run(MODEL, "--keep s -o model", code=2)
    assert (tmp_path / "s").read_text() == old
    (tmp_path / "s").write_text(old + "=======\n")
    assert "s:11: this line is no row" in run(MODEL, "--keep s", code=2)[1]
    (tmp_path / "kernel.config").write_text("CONFIG_X=y\n")
    assert "names no feature" in run(CAR, "--keep . -o .", code=2)[1]


def test_mending_makes_no_row_twice(run, tmp_path):
    model = "a: 0, 1\nb: 0, 1, 2\n"
    (tmp_path / "s").write_text(run(model, "")[0])
    rows, said = run(model + "IF [a] = 1 THEN [b] = 0;", "--keep s")
    assert len(set(rows.splitlines())) == len(rows.splitlines()) == 5 and "merged 2 rows" in said


@pytest.mark.parametrize("format", ["tsv", "json", "github"])
def test_the_gate_reads_what_was_written_and_several_files(format, run):
    model = "A: 1, 2\nB: 1, 2\n$R: x, y\n"
    run(model, f"-k 2 --format {format} -o one")
    run(model, f"--existing one --format {format} -o other")
    run(model, "-k 0 --existing one --existing other --fail-under 100")


def test_the_jobs_of_include_are_no_rows(run, tmp_path):
    model = "os: [a, b]\nv: [1, true]\ninclude: [{os: a, x: 1}, {os: c, v: 1}]\n"
    (tmp_path / "m").write_text(old := run(model, "--format github")[0])
    assert run(model, "--keep m")[0] == old
    new, said = run(model.replace("x: 1", "x: 2"), "--keep m")
    assert json.loads(new) == json.loads(old.replace('"x":1', '"x":2')) and "Kept 4 rows." in said


def test_required_rows_come_first_in_their_order(run, tmp_path):
    (tmp_path / "r").write_text("OS\tPy\nWin\t3.11\nWin\t\nLinux\t3.9\n")
    rows = table(run(MODEL, "/e:r")[0])[1:4]
    assert [row[0] for row in rows] == ["Win", "Win", "Linux"] and rows[0][1] == "3.11"


@pytest.mark.parametrize("format", ["featureide", "config"])
def test_a_folder_of_configurations_is_written_read_and_kept(format, run, tmp_path):
    folder = tmp_path / "out"
    run(CAR, f"-t 3 --format {format} -o out")
    count = len(table(run(CAR, "")[0])) - 1
    run(CAR, f"--format {format} -o out")
    assert len(list(folder.iterdir())) == count
    assert "(100.0%)" in run(CAR, "-k 0 --existing out --fail-under 100")[1]
    first = min(folder.iterdir())
    first.rename(first.with_stem("mine"))
    old = {path.name: path.read_bytes() for path in folder.iterdir()}
    run(CAR + "\t\t\tRoof\n", "--keep out -o out")
    assert old.items() < {path.name: path.read_bytes() for path in folder.iterdir()}.items()
    ruled = CAR + "\t\t\tRoof\nconstraints\n\tTow => Gas\n"
    assert "changed" in run(ruled, "--keep out -o out")[1]
    assert "this row" not in run(ruled, "-k 0 --existing out --fail-under 100")[1]


@pytest.mark.parametrize(
    "text",
    [
        "Gas\nTow\n",
        '# mine\n"Gas"\nTow\nCar\n',
        '<configuration><feature manual="selected" name="Gas"/><feature automatic="selected" '
        'name="Tow"/><feature manual="undefined" name="Electric"/></configuration>',
    ],
)
def test_what_a_configuration_leaves_out_is_off_unless_it_is_needed(text, run, tmp_path):
    (tmp_path / "c").write_text(text)
    rows = table(run(CAR, "--require c --features all -k 1")[0])
    assert rows[1] == ["1", "1", "1", "0", "1", "0"]
    (tmp_path / "c.config").write_text("Tow\n")
    assert "only the features that it names" in run(CAR, "-k 0 --existing c.config")[1]


def test_the_gate(run, tmp_path):
    model = "A: 1, 2\nB: 1, 2\n"
    (tmp_path / "s").write_text(run(model, "-k 3 --fail-under 75")[0])
    missing, said = run(model, "-k 0 --existing s --fail-under 75.01%", code=1)
    assert len(table(missing)) == 2 and "3 of 4 (75.0%), is below 75.01%" in said
    sh("ca2dtk model | dtk-solve -k 3 | decode-solution --fail-under 80", cwd=tmp_path, code=1)


def test_the_help_fits_one_screen_and_names_real_options():
    brief, whole = (sh(f"dtk-suite {word}").stdout.decode() for word in ("-h", "--help-all"))
    assert len(brief.splitlines()) <= 24 and max(map(len, brief.splitlines())) <= 80
    options = [line.split()[0] for line in brief.splitlines() if line.startswith("  -")]
    assert all(re.search(f"  {option}[ ,]", whole) for option in options) and "--cluster" in whole
