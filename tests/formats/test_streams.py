"""Reading and writing instances and answers."""

import bz2
import gzip
import json
import lzma
from random import Random

import pytest
from helpers import ROOT, SQUARE, clauses, random_formula, sh, stream, written

import dtk_tools as dtk
from dtk_tools.instances.bitmaps import pack_bits, unpack_bits
from dtk_tools.instances.expanding import fold
from dtk_tools.instances.notes import Notes
from dtk_tools.instances.solutions import Solutions

SAVED = ROOT / "tests" / "saved"
CLEAN = "p wcnf 3 3 9\n9 -1 -2 0\n5 1 3 0\n3 2 0\n"


def contents(instance):
    formula = instance.formula
    return formula.num_vars, clauses(formula.hard), clauses(formula.soft), formula.weights.tolist()


def read(text):
    return contents(dtk.read_instance(stream(text)))


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("h -1 -2 0\n5 1 3 0\n3 2 0\n", id="2022"),
        pytest.param("\ufeff" + CLEAN, id="bom"),
        pytest.param(CLEAN.encode("utf-16"), id="utf-16"),
        pytest.param(CLEAN.encode("utf-16-be"), id="utf-16-unmarked"),
        pytest.param(b"c caf\xe9\n" + CLEAN.encode(), id="windows-1252"),
        pytest.param(CLEAN.replace("\n", "\r\n") + "\x1a", id="crlf"),
        pytest.param(CLEAN.replace("\n", "\r"), id="bare-cr"),
        pytest.param(CLEAN.rstrip(), id="no-last-newline"),
        pytest.param("\n" + CLEAN.replace("\n", " \n\n  "), id="blank-lines"),
        pytest.param(CLEAN.replace(" ", "\t"), id="tabs"),
        pytest.param(CLEAN.upper(), id="upper-case"),
        pytest.param(
            "p wcnf 3 3 9\n9 -1\nc between\n-2 0 5 1 3 0 3\n2 0\n", id="clauses-across-lines"
        ),
        pytest.param(CLEAN + "%\n0\n", id="satlib-end"),
        pytest.param(CLEAN.replace("9 -1", "10 -1"), id="above-top"),
        pytest.param(gzip.compress(CLEAN.encode(), mtime=0), id="gz"),
        pytest.param(bz2.compress(CLEAN.encode()), id="bz2"),
        pytest.param(lzma.compress(CLEAN.encode()), id="xz"),
    ],
)
def test_quirks_give_the_clean_result(text):
    assert read(text) == (3, [[-1, -2]], [[1, 3], [2]], [5, 3])


def test_without_top_or_weights_all_clauses_are_soft():
    assert read("p wcnf 2 1\n7 1 2 0\n") == (2, [], [[1, 2]], [7])
    assert read("p cnf 4 2\n1 -2 0\n-1 0\n") == (4, [], [[1, -2], [-1]], [1, 1])


def test_wrong_counts_in_a_foreign_header_are_warnings(caplog):
    assert read("p cnf 1 5\n1 2 0\n") == (2, [], [[1, 2]], [1])
    assert "1 variables" in caplog.text and "5 clauses" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("p wcnf 2 1 5\n1 1 x 0\n", ":2: expected a literal, found 'x'"),
        ("p wcnf 2 1 5\n\n1 1 2\n", ":3: the last clause has no closing 0"),
        ("p wcnf 2 1 5\n-3 1 0\n", ":2: negative weight '-3'"),
        ("h 1 0\n1.5 1 0\n", ":2: fractional weight '1.5'"),
        (f"{2**63} 1 0\n", ":1: weight is 2\\^63"),
        (f"{2**63 - 1} 1 0\n{2**63 - 1} 1 0\n1 1 0\n", ":3: the weights add up"),
        ("p wcnf 2000000000 1 5\n", ":1: more variables than the limit"),
        ("1 99999999999999999999999 0\n", ":1: more variables than the limit"),
        (CLEAN + CLEAN, ":5: a second 'p' line"),
        (CLEAN + "%\n1 1 0\n", ":6: text after"),
        ("c dtk format 4\n", "upgrade"),
        ("cat,dog\ncow,hen\n", "graph2dtk"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cannot decompress"),
        (b"\x7fELF\0\0\1\2", "binary"),
        (SQUARE, "graph2dtk"),
        ("1 2\n2 3\n", "graph2dtk"),
        ("0 1\n1 2\n2 0\n", "graph2dtk"),
        ("1 2 5\n2 3 7\n", "graph2dtk"),
        ("Ann,Bo\nBo,Di\n", "graph2dtk"),
        (b"11\np edge 4 2\n\x00\x80\x40\x00", "graph2dtk"),
        ("OS: a, b\nCPU: c, d\n", "ca2dtk"),
        ("o 1\ns OPTIMUM FOUND\nv 01\n", "decode-solution"),
    ],
)
def test_malformed_input_is_named(text, message):
    with pytest.raises(dtk.InputError, match=message):
        read(text)


def test_a_decompression_bomb_is_refused():
    with pytest.raises(dtk.InputError, match="decompressed size"):
        read(gzip.compress(b" " * 10**7) * 500)


@pytest.mark.parametrize("dialect", ["classic", "2022"])
def test_instances_and_expansions_survive_the_round_trip(dialect):
    for seed in range(100):
        instance, k = random_formula(Random(seed)), seed % 4 + 1
        assert read(written(dtk.write_instance, instance, dialect=dialect)) == contents(instance)
        expansion = dtk.expand(instance, k, break_symmetry=seed % 3 == 0)
        folded = fold(
            dtk.read_instance(stream(written(dtk.write_instance, expansion, dialect=dialect)))
        )
        assert (folded.k, contents(folded.instance)) == (k, contents(instance))


def test_only_the_clauses_establish_an_expansion(caplog):
    lines = sh("graph2dtk | ee-encode -k 3", SQUARE).stdout.splitlines()
    bare = [line for line in lines if not line.startswith((b"c", b"p"))]
    Random(1).shuffle(bare)
    assert fold(dtk.read_instance(stream(b"\n".join([b"p wcnf 12 10 5", *bare])))).k == 3
    altered = b"\n".join(lines).replace(b"-5 -7", b"-5 -6")
    assert fold(dtk.read_instance(stream(altered))).k == 1
    assert "not the 3 copies" in caplog.text


@pytest.mark.parametrize("name", ["clique.wcnf", "expansion.wcnf", "ca.answer", "expansion.answer"])
def test_a_stream_cut_at_any_byte_is_refused(name):
    whole = (SAVED / "format-1" / name).read_bytes()
    reader = dtk.read_instance if name.endswith("wcnf") else dtk.read_answer
    for size in range(len(whole) - 1):
        with pytest.raises(dtk.InputError):
            reader(stream(whole[:size]))


def test_a_generated_graph_cut_at_any_byte_is_refused():
    whole = sh("dtk-gen graph -n 12 -p 0.3").stdout
    for size in range(len(whole) - 1):
        with pytest.raises(dtk.InputError):
            dtk.read_graph(stream(whole[:size]))


def test_a_cut_stream_without_clauses_is_never_another_formula():
    whole = written(
        dtk.write_instance, dtk.Instance.from_clauses([], [], num_vars=12), dialect="2022"
    )
    for size in range(len(whole) - 1):
        with pytest.raises(dtk.InputError):
            read(whole[:size])


@pytest.mark.parametrize("path", sorted(SAVED.glob("*/*.answer")), ids=lambda path: path.name)
def test_saved_answers_still_open(path):
    decoded = dtk.decode(dtk.read_answer(path), uncovered=True)
    assert json.loads(path.with_suffix(".json").read_text()).items() <= decoded.items()


@pytest.mark.parametrize("path", sorted(SAVED.glob("*/*.wcnf")), ids=lambda path: path.name)
def test_saved_instances_still_open_and_match_their_answers(path):
    instance, saved = dtk.read_instance(path), dtk.read_answer(path.with_suffix(".answer"))
    instance = fold(instance).instance if instance.notes.expansion else instance
    answer = dtk.solve(instance, saved.k, max_steps=50_000, threads=1)
    assert (answer.fingerprint, answer.cost, answer.notes) == (
        saved.fingerprint,
        saved.cost,
        saved.notes,
    )


def test_notes_stay_short_ascii_comments():
    notes = Notes("wcnf", unknown={"odd": ["a\nh 1 0\n", "名前" * 500, " " * 400, "\x7f"]})
    text = written(dtk.write_instance, dtk.Instance.from_clauses([], [[1]]).with_notes(notes))
    assert text.isascii() and max(map(len, text.splitlines())) < 256
    instance = dtk.read_instance(stream(text))
    assert instance.notes == notes and not instance.formula.hard


def test_bits_are_packed_without_loss():
    for bits in (b"", b"0110", b"01" * 5000):
        assert unpack_bits(pack_bits(bits), len(bits)) == bits


def test_ordered_copies_come_out_as_a_model_of_the_expansion():
    text = sh("dtk-gen graph -n 14 -p 0.4 | graph2dtk | ee-encode -k 4 --break-symmetry").stdout
    lines = sh("run-maxsat", text).stdout.splitlines()
    model = b"".join(line[2:] for line in lines if line.startswith(b"v "))
    assert dtk.read_instance(stream(text)).find_illegal(Solutions.of([model], len(model))) is None
