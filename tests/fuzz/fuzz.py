"""Feeds mutated input to every parser: `fuzz.py SECONDS [SEED]`. `make fuzz` runs it sanitized.

A parser may only succeed or raise DtkError. What it accepts is also encoded, solved and decoded.
"""

import io
import logging
import signal
import sys
import tempfile
import time
import traceback
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent))
sys.path.insert(0, str(Path(__file__).parent.parent / "cli"))
sys.path.insert(0, str(Path(__file__).parent.parent / "formats"))
sys.path.insert(0, str(Path(__file__).parent.parent / "problems"))

import test_graphs
import test_json_graphs
import test_keeping
import test_layouts
import test_model_files
import test_models
import test_scores
import test_sets
import test_suite
import test_trees
from helpers import EXAMPLES, QUIRKS, ROOT, SQUARE

import dtk_tools as dtk
from dtk_tools.formats import reports
from dtk_tools.formats.models.old_suite import read_old_suite
from dtk_tools.formats.sets.reading import SetOptions, read_sets
from dtk_tools.formats.solver_output import copies_in
from dtk_tools.formats.source import Source
from dtk_tools.problems.models.presenting import presented
from dtk_tools.problems.models.suites import Wishes, make_suite
from dtk_tools.solvers.engine.control import Control
from dtk_tools.solvers.outside.by_hand import check_output
from dtk_tools.solvers.solving import Request

PIECES = [
    *b'0 1 -1 2147483648 9223372036854775808 99999 1e9 1.5 " "" , ; : [ ] ( ) { } % # ~ | < > = \\ @ *'.split(),
    *b"p c e n h v o s NOT null true [] {} \xff \xc3\xa9 \xc2\xb2 \xef\xbb\xbf \x00".split(),
    *(b" ", b"\t", b"\n", b"\r", b"9" * 5000),
]
SMALL = 3000  # variables; more would only slow the run down
SAVED = ROOT / "tests" / "saved"
TINY = dtk.Instance.from_clauses([[-1, -2]], [[1], [2], [3]])


def mutated(random, data):
    for _ in range(random.choice([1, 1, 2, 5])):
        at, other = random.randint(0, len(data)), random.randint(0, len(data))
        piece = random.choice(
            [b"", random.choice(PIECES), random.choice(PIECES), data[other : other + 20]]
        )
        data = data[:at] + piece + data[at + random.choice([0, 0, 1, 1, 3, 30, len(data)]) :]
    return data


def shown(answer):
    decoded = dtk.decode(answer, uncovered=True)
    list(reports.as_text(decoded, weighted=answer.weighted))
    list(reports.as_delimited(decoded, csv=True, missing=True))


def solved(instance):
    if instance.formula.num_vars < SMALL:
        text = io.BytesIO()
        dtk.write_answer(dtk.run_maxsat(instance, threads=1, max_steps=300), text)
        shown(dtk.read_answer(io.BytesIO(text.getvalue())))


def graph(path, **settings):
    named = dtk.read_graph(path, **settings)
    if len(named.names) < SMALL:
        solved(dtk.encode_graph(named))


def model(path, **settings):
    read = dtk.read_model(path, **settings)
    if sum(read.levels) < 60:
        solved(dtk.encode_model(read))
        shown(dtk.solve(dtk.encode_model(read, encoding="implicit"), threads=1, max_steps=300))


def sets(path, **options):
    named = read_sets(path, SetOptions(**options))
    if len(named.sets) + len(named.elements) < SMALL:
        solved(named.encoded())
        shown(dtk.solve(named.encoded(), threads=1, max_steps=300))


def listed_sets():
    lists = [write(test_sets.PLAIN).encode() for write in test_sets.WRITERS.values()]
    lists += [text.encode() for text in (*test_sets.OR_LIBRARY, "1 2 3\n3 4\n")]
    for options in ({}, {"format": "rows", "transpose": True}, {"columns": "2,1"}):
        yield lists, lambda p, options=options: sets(p, **options)
    with tempfile.TemporaryDirectory() as folder:
        yield [test_sets.measured(Path(folder, "data"), {"a": [(1, 2)], "b": [(2, 3)]})], sets
    stations = EXAMPLES / "stations.txt"
    yield [b"Mill 5\nQuay 7\n"], lambda p: sets(stations, weights=p)
    had = [b"Pier\nMill\n", b"solution,gain,set\n1,3,Pier\n"]
    yield had, lambda p: sets(stations, existing=[p])
    yield had, lambda p: sets(stations, covered=[p])


def kept(file, path):
    read = dtk.read_model(file)
    wishes = Wishes(2, old=read_old_suite(str(path), read, None))
    suite = make_suite(read, wishes, Request(max_steps=300), Control())
    presented(suite, read, uncovered=False, whole=False)


def certified():
    saved = SAVED / "format-1"
    for path, k in (
        (saved / "clique.wcnf", 2),
        (EXAMPLES / "wishes.wcnf", 1),
        (saved / "ca.wcnf", None),
        (saved / "sets.wcnf", None),
    ):
        instance, text = dtk.read_instance(path), io.BytesIO()
        dtk.write_answer(dtk.solve(instance, k, threads=1, max_steps=300_000, certify=True), text)
        yield (
            [text.getvalue()],
            lambda p, it=instance: dtk.check(it, dtk.read_answer(p), time_limit=5),
        )


def targets():
    def texts(*items):
        return [
            item.read_bytes()
            if isinstance(item, Path)
            else item
            if isinstance(item, bytes)
            else item.encode()
            for item in items
        ]

    configurations = texts(
        'Gas\n"Heat & pump"\n',
        '<configuration><feature manual="selected" name="Gas"/></configuration>',
    )

    pict = (
        test_models.PICT
        + '{A,b}@2\nIF [A] IN {1,2} AND IsPositive(S) THEN [S] LIKE "a*" ELSE NOT [A] < [b];'
    )
    acts = (
        test_models.ACTS
        + 'on => e != "y" && n / m < -1\n[Relation]\nR: (n, m, e, 3)\n[Test Set]\nn,m\n0,*\n'
    )
    outputs = texts("o 1\ns OPTIMUM FOUND\nv 101\n", "v 1 -2\nv 3 0\no 1\ns SATISFIABLE\n")
    sample = test_layouts.random_graph(0, str)
    written = [write(sample) for write in test_layouts.WRITERS.values()]
    documents = (test_model_files.ACTS_XML, test_model_files.YAML, test_model_files.JSON)
    return [
        (texts(*written, *QUIRKS.glob("graphs/*")), graph),
        (texts(*test_json_graphs.LAYOUTS.values()), graph),
        (texts(*test_scores.SCORED.values()), lambda p: graph(p, threshold=0.5)),
        (texts(*test_scores.SCORED.values()), lambda p: graph(p, at_most=0, score=3)),
        (texts(test_trees.UVL, test_trees.XML, test_suite.WORKFLOW), model),
        (texts(*documents, *QUIRKS.glob("models/*.*")), model),
        (
            texts(
                *SAVED.glob("*/*.wcnf"), EXAMPLES / "wishes.wcnf", "p cnf 2 2\n1 -2 0 2\n0\n%\n0"
            ),
            lambda p: solved(dtk.read_instance(p)),
        ),
        (texts(*SAVED.glob("*/*.answer")), lambda p: shown(dtk.read_answer(p))),
        *certified(),
        *listed_sets(),
        (outputs, lambda p: check_output(TINY, Source.open(p))),
        (outputs, lambda p: copies_in(Source.open(p), 3)),
        (texts(*test_graphs.NUMBERED.values(), *test_graphs.NAMED.values(), "Bg\n"), graph),
        (
            texts("1 5\n2 7\n", "name,weight\n1,5\n"),
            lambda p: dtk.read_graph(io.BytesIO(SQUARE), weights=p),
        ),
        (
            texts(
                pict, acts, EXAMPLES / "browsers.pict", "2\n3\n2 3 2", "c 1 a\np cnf 3 1\n1 -2 0\n"
            ),
            model,
        ),
        (texts("2\n2\n- 0 - 3\n1\n+ 5\n"), lambda p: model(None, levels="2,3,2", constraints=p)),
        (
            texts("{p0, p1} @ 2\n[p0] + 2 * ([p1] -1) / 3 <= -[p2] % 2;"),
            lambda p: model(None, levels="2,3,2", constraints=p),
        ),
        (
            texts("a: [1, 2]\nb: [x, y]\nweights: {b: {x: 3}}\nconstraints:\n- '[a] = \"1\"'\n"),
            model,
        ),
        (configurations, lambda p: model(io.BytesIO(test_keeping.CAR.encode()), existing=p)),
        (configurations, lambda p: kept(io.BytesIO(test_keeping.CAR.encode()), p)),
        (
            texts(
                EXAMPLES / "existing.csv",
                '{"include":[{"OS":"Linux"}]}',
                '[[{"key":"OS","value":"x"}]]',
            ),
            lambda p: kept(EXAMPLES / "browsers.pict", p),
        ),
        (texts(EXAMPLES / "existing.csv"), lambda p: model(EXAMPLES / "browsers.pict", existing=p)),
    ]


def hung(*_):
    raise RuntimeError("no end after 20 s")


def main(seconds, seed=0):
    logging.disable(logging.WARNING)
    signal.signal(signal.SIGALRM, hung)
    random, everything, end = Random(seed), targets(), time.monotonic() + seconds
    path, finds, runs = Path(tempfile.mkdtemp(prefix="dtk-fuzz-"), "input"), set(), 0
    print(f"If the process dies, the input is {path}", flush=True)
    while time.monotonic() < end:
        seeds, target = random.choice(everything)
        path.write_bytes(data := mutated(random, random.choice(seeds)))
        runs += 1
        signal.alarm(20)
        try:
            target(path)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1][:2]
            if (
                not isinstance(error, dtk.DtkError) or "a bug" in str(error)
            ) and place not in finds:
                finds.add(place)
                print(f"{error!r:.150} at {place} for {data!r:.1500}", flush=True)
    path.unlink()
    path.parent.rmdir()
    print(f"{runs} inputs, {len(finds)} finds")
    return bool(finds)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
