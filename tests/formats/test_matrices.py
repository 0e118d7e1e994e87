"""CI matrices, against a plain rendering of GitHub's rules."""

import json
from itertools import combinations, product
from random import Random

import pytest
from helpers import QUIRKS, sh, stream

import dtk_tools as dtk
from dtk_tools.formats.github import as_matrix

MODELS = QUIRKS / "models"
SCALARS = ["a", "A", "b", "", "1", "1.0", "0x1", "true", 0, 1, 2.5, True, False, None]


def solved(file, k=None):
    instance = dtk.encode_model(dtk.read_model(file), encoding="implicit")
    return dtk.solve(instance, k, threads=1, max_steps=3000)


def jobs_of(file, k=None):
    answer = solved(file, k)
    return json.loads(as_matrix(dtk.decode(answer), answer.notes))["include"]


def workflow(matrix):
    return stream(json.dumps({"jobs": {"t": {"strategy": {"matrix": matrix}}}}))


def number(value):
    try:
        return 1.0 if value == "0x1" else float(value or 0)
    except ValueError:
        return float("nan")


def fits(value, wanted):
    if isinstance(wanted, list | dict):
        parts, own = (
            {str(k).lower(): v for k, v in (x.items() if isinstance(x, dict) else enumerate(x))}
            if isinstance(x, list | dict)
            else {}
            for x in (wanted, value)
        )
        return all(fits(own.get(key), part) for key, part in parts.items())
    if isinstance(value, str) and isinstance(wanted, str):
        return value.lower() == wanted.lower()
    return not isinstance(value, list | dict) and number(value) == number(wanted)


def github(axes, exclude, include):
    """The rows with what is added to them, the further jobs, and the filters that matched."""
    rows = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    rows = [row for row in rows if not any(fits(row, entry) for entry in exclude)]
    further, matched = [], []
    for entry in include:
        test = {key: value for key, value in entry.items() if key.lower() in axes}
        extended = [row for row in rows if fits(row, test)]
        for row in extended:
            row |= {key.lower(): value for key, value in entry.items() if key not in test}
        matched += [test] if extended else []
        further += [] if extended else [entry]
    return rows, further, matched


def random_value(random, depth=2):
    kind, size = random.random() if depth else 1, random.randint(0, 2)
    if kind < 0.15:
        return [random_value(random, depth - 1) for _ in range(size)]
    if kind < 0.3:
        keys = random.sample([random.choice("nN"), "v", "0"], size)
        return {key: random_value(random, depth - 1) for key in keys}
    return random.choice(SCALARS)


def random_matrix(random):
    def axis():
        values = [random_value(random) for _ in range(random.randint(1, 4))]
        return list({v if isinstance(v, str) else json.dumps(v): v for v in values}.values())

    def entry(least):
        return {
            random.choice([name, name.upper()]): random.choice([*axes[name], random_value(random)])
            for name in random.sample(list(axes), random.randint(least, len(axes)))
        }

    axes = {name: axis() for name in "pqr"[: random.randint(2, 3)]}
    exclude = [entry(1) for _ in range(random.randint(0, 3))]
    include = [entry(0) | {random.choice("xXy"): at} for at in range(random.randint(1, 4))]
    return axes, exclude, include


def spelled(job):
    return json.dumps({key.lower(): value for key, value in job.items()}, sort_keys=True)


def pairs(rows, axes):
    return {json.dumps([a, row[a], b, row[b]]) for row in rows for a, b in combinations(axes, 2)}


def test_random_matrices_give_jobs_that_github_would_run():
    for seed in range(300):
        axes, exclude, include = random_matrix(Random(seed))
        rows, further, matched = github(axes, exclude, include)
        matrix = {**axes, "exclude": exclude, "include": include}
        for k in (None, max(1, len(matched))) if rows else (None,):
            jobs = jobs_of(workflow(matrix), k)
            chosen, own = jobs[: len(jobs) - len(further)], jobs[len(jobs) - len(further) :]
            assert sorted(map(spelled, own)) == sorted(map(spelled, further)), seed
            assert set(map(spelled, chosen)) <= set(map(spelled, rows)), seed
            if k is None:
                assert pairs(chosen, axes) == pairs(rows, axes), seed
            assert all(any(fits(job, test) for job in chosen) for test in matched), seed


@pytest.mark.parametrize(
    ("name", "key"),
    [("include-object", "flags"), ("include-key-order", "flags"), ("include-case", "brew")],
)
def test_an_entry_extends_the_rows_that_it_matches(name, key):
    jobs = jobs_of(MODELS / f"{name}.yml")
    assert len(jobs) == 4 and sum(key in job for job in jobs) == 2
    assert all(job["os"].islower() and len(job.get("cc", "..")) == 2 for job in jobs)


def test_a_list_matches_by_its_start():
    jobs = jobs_of(MODELS / "exclude-list.yml")
    assert len(jobs) == 3 and {"tags": ["a", "b"], "py": "x"} not in jobs


def test_an_included_job_outlives_all_rows():
    assert jobs_of(MODELS / "all-excluded.yml") == [{"os": "b", "py": "y"}]


def test_nulls_tags_and_merges():
    jobs = jobs_of(MODELS / "null.yml")
    assert {"os": "mac", "feat": None, "extra": None} in jobs
    assert {job["v"] for job in jobs_of(MODELS / "tag.yml")} == {"3", 4}
    merged = "a: &a {x: [1]}\nb: &b {x: [2], y: [!!int '3']}\nmatrix:\n  <<: [*a, *b]\n"
    assert jobs_of(stream(merged)) == [{"x": 1, "y": 3}]


def test_in_a_workflow_an_unquoted_version_is_a_number(caplog):
    text = "matrix:\n  py: ['3.1', '3.10', '3.9']\n  exclude: [{py: 3.10}]\n"
    assert jobs_of(stream(text)) == [{"py": "3.9"}]
    assert 'matches "3.1" and "3.10"' in caplog.text


def test_further_jobs_are_named_in_every_format():
    done = sh("dtk-suite extra-job.yml -k 2", cwd=MODELS)
    assert b"adds 1 job" in done.stderr and b"{os: c, py: 3}" in done.stderr


def test_an_entry_that_k_leaves_without_a_row_is_no_job():
    matrix = {"a": [1, 2], "b": [1, 2], "include": [{"a": 1, "x": 1}, {"a": 2, "x": 2}]}
    with pytest.raises(dtk.InputError, match="raise -k"):
        jobs_of(workflow(matrix), 1)


def test_an_expression_that_is_only_a_value_is_passed_on():
    assert {job.get("cache") for job in jobs_of(MODELS / "expression.yml")} == {
        None,
        "${{ github.ref_name }}",
    }
    matrix = {"a": ["${{ x }}"], "b": [1], "include": [{"a": "${{ y }}", "b": 2}]}
    assert jobs_of(workflow(matrix)) == [{"a": "${{ x }}", "b": 1}, {"a": "${{ y }}", "b": 2}]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"exclude": [{"a": "${{ x }}"}]}, "offline"),
        ({"b": ["${{ x }}"], "include": [{"b": 1}]}, "offline"),
        ({"b": ["${{ fromJSON(x) }}"]}, "offline"),
        ({"include": ["${{ x }}"]}, "offline"),
        ({"Exclude": [{"a": 1}]}, "did you mean 'exclude'"),
        ({"includes": [{"a": 1, "x": 1}]}, "did you mean 'include'"),
    ],
)
def test_refusals(more, message):
    with pytest.raises(dtk.InputError, match=message):
        dtk.read_model(workflow({"a": [1, 2], **more}))


@pytest.mark.parametrize("key", ["excludes", "never"])
def test_a_key_that_maps_the_others_is_no_parameter(key):
    text = (MODELS / "yaml-excludes.yml").read_text().replace("excludes", key)
    with pytest.raises(dtk.InputError, match=r":4: .*did you mean 'exclude'"):
        dtk.read_model(stream(text))


def test_gitlab_is_refused_by_name():
    with pytest.raises(dtk.InputError, match="GitLab"):
        dtk.read_model(MODELS / "gitlab.yml")


def test_answers_with_entries_as_they_were_written_still_decode():
    answer = solved(stream("os: [a]\npy: [1]\n"))
    written = [{"os": '"a"', "x": "1"}, {"os": '"c"'}]
    answer = answer.noting(matrix=answer.notes.matrix._replace(include=written, matched=None))
    jobs = json.loads(as_matrix(dtk.decode(answer), answer.notes))["include"]
    assert jobs == [{"os": "a", "py": 1, "x": 1}, {"os": "c"}]
