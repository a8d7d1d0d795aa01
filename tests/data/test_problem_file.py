import io
import os
from pathlib import Path

import numpy as np
import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.data import MAX_PROBLEM_BYTES, Maximum, dumps, load, loads, save

STORED = Path(__file__).with_name("version-1.toml")
ROOF = rw.Problem(
    "θ*R*k - (G + S + W + Q + T + U + V + X)*L",
    {
        "k": 9,
        "θ": rw.Beta(1, cov=0.05, bounds=(0.5, 1.5)),
        "R": rw.Lognormal(30, std=4.5),
        "G": rw.Normal(5, cov=0.1),
        "S": rw.Gumbel.from_params(loc=10, scale=2),
        "W": Maximum(rw.Weibull(2, cov=0.4), 50),
        "Q": rw.Gamma(2, std=1),
        "T": rw.Exponential(0.5),
        "U": rw.Uniform.between(1, 3),
        "V": rw.Empirical([1.5, 2.25, 4, 3]),
        "X": rw.Empirical([1, 2, 4]).replace(mean=3, cov=0.2),
        "L": 3.7,
    },
    {("S", "W"): -0.2, ("θ", "R"): 0.3},
    correlation_kind="spearman",
    units={"R": "kN·m", "L": "m"},
    title="Roof beam, балка",
)
SIMPLE = """format_version = 1
limit_state = "R - E"
[variables]
E = 4
R = { law = "Normal", mean = 10, std = 2 }
"""


def test_a_file_of_version_1_opens():
    assert load(STORED) == load(str(STORED)) == load(io.BytesIO(STORED.read_bytes())) == ROOF


def test_saving_keeps_everything(tmp_path):
    save(ROOF, tmp_path / "roof.toml")
    again = load(tmp_path / "roof.toml")
    assert again == ROOF
    assert list(again.variables) == list(ROOF.variables)
    assert rw.form(again).beta == rw.form(ROOF).beta
    assert os.listdir(tmp_path) == ["roof.toml"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_a_windows_editor_opens(encoding):
    assert loads(STORED.read_text("utf-8").replace("\n", "\r\n").encode(encoding)) == ROOF


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("limit_state", "limitstate", "Did you mean 'limit_state'"),
        ("limit_state", "formula", "Did you mean 'limit_state'"),
        ("variables", "variabels", "Did you mean 'variables'"),
        ("mean", "maen", "Variable 'R'.*Did you mean 'mean'"),
        ("std", "sigma", "Did you mean 'std'"),
        ("law", "distribution", "Did you mean 'law'"),
        ("Normal", "Nromal", "Did you mean 'Normal'"),
        ("E = 4", "E = { valeu = 4 }", "Did you mean 'value'"),
        ("E = 4", 'E = 4\ntitle = "Beam"', "Move title to the top"),
        ("std = 2", "std = 2, cov = 0.2", "exactly one"),
        ("mean = 10,", "", "needs the key 'mean'"),
        ('"Normal"', '"Gumbel", loc = 3', "both loc and mean"),
        ("std = 2", "std = -2", "Variable 'R'.*zero or positive"),
        ("std = 2", 'std = "2"', "without quotes"),
        ("std = 2", "std = [1, 2]", "finite number"),
        ("E = 4", "E = true", "finite number"),
        ("E = 4", "E = nan", "finite number"),
        ("E = 4", "E = 4,5", "line 4.*decimal point"),
        ("E = 4", "E =\u00a04", "no-break"),
        ("= 1\n", '= "1"\n', "without quotes"),
        ("E = 4", "χ = 4", "quotes around a name"),
        ('"Normal"', "Normal", "quotes around text"),
        ('"Normal"', "“Normal”", "straight quotes"),
        ("= 1\n", "= 3\nnovelty = 1\n", "Upgrade"),
        ("format_version = 1", "", "no format_version"),
        ("}", "}\n[correlation]\nR = 0.3", "two variables"),
        ("}", "}\n[correlation]\nR.EE = 0.3", "Did you mean 'E'"),
        ("R - E", "__import__('os')", "__import__|'"),
        ("E = 4", "E = " + "[" * 5000, "too deeply"),
        ("E = 4", "E" + ".a" * 100_000 + " = 4", "twenty dots"),
        ("E = 4", "E = " + "9" * 5000, "not valid TOML"),
        ("E = 4", "#" * MAX_PROBLEM_BYTES, "1 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_are_named_in_one_line(old, new, message):
    with pytest.raises(rw.InputError, match=message) as caught:
        loads(SIMPLE.replace(old, new))
    assert "\n" not in str(caught.value)


def test_an_old_code_page_is_refused():
    with pytest.raises(rw.InputError, match="UTF-8"):
        loads(('title = "Балка"\n' + SIMPLE).encode("cp1251"))


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (rw.Problem(lambda R: R, {"R": rw.Normal(3, std=1)}), "Python function"),
        (rw.Problem("R", {"R": stats.genextreme(0.1)}), "distribution of R"),
        (rw.Problem("R", {"R": rw.Normal([3, 4], std=1)}), "arrays"),
        (rw.Problem("R", {"R": rw.Empirical(np.sqrt(np.arange(50_000)))}), "1 MB"),
        (rw.Problem("R", {"R": 1}, title="\ud800"), "broken character"),
        ("beam.toml", "Only a Problem"),
    ],
    ids=range(6),
)
def test_what_cannot_be_stored_leaves_the_old_file(problem, message, tmp_path):
    path = tmp_path / "old.toml"
    path.write_text(SIMPLE)
    with pytest.raises(rw.InputError, match=message):
        save(problem, path)
    assert path.read_text() == SIMPLE


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "old.toml"
    path.write_text(SIMPLE)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(rw.InputError, match="No space"):
        save(ROOF, path)
    assert (path.read_text(), os.listdir(tmp_path)) == (SIMPLE, ["old.toml"])


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and permissions")
def test_saving_keeps_a_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real.toml", tmp_path / "link.toml"
    real.write_text(SIMPLE)
    real.chmod(0o640)
    link.symlink_to(real)
    save(ROOF, link)
    assert (link.is_symlink(), real.stat().st_mode & 0o777, load(real)) == (True, 0o640, ROOF)


POSITIVE = st.floats(1e-6, 1e9)
PLAIN_LAWS = st.builds(
    lambda law, mean, cov, relative: law(mean, cov=cov) if relative else law(mean, std=mean * cov),
    st.sampled_from([rw.Normal, rw.Lognormal, rw.Gumbel, rw.Gamma, rw.Weibull, rw.Uniform]),
    POSITIVE,
    st.just(0) | st.floats(1e-6, 1),
    st.booleans(),
) | st.lists(POSITIVE).map(lambda values: rw.Empirical([-1, 0, 1, *values]))
ANY_LAWS = PLAIN_LAWS | st.builds(Maximum, PLAIN_LAWS, st.floats(1, 100))


@given(
    st.dictionaries(
        st.sampled_from(["R", "χ", "title", "law", "сила", "_1"]),
        POSITIVE | ANY_LAWS | ANY_LAWS.map(lambda law: law.replace(mean=7.1)),
        min_size=1,
    ),
    st.text(),
)
def test_any_problem_comes_back_exactly(variables, label):
    problem = rw.Problem(
        " +\n".join(variables), variables, units=dict.fromkeys(variables, label), title=label
    )
    assert loads(dumps(problem).encode()) == problem


def ends_well(content):
    try:
        problem = loads(content)
    except rw.InputError as error:
        assert "\n" not in str(error)
    else:
        assert loads(dumps(problem)) == problem


@settings(max_examples=300)
@given(st.text(), st.binary(), st.integers(0, 900), st.integers(0, 20))
def test_any_text_ends_in_a_problem_or_an_input_error(text, junk, place, cut):
    stored = STORED.read_text("utf-8")
    for content in (text, junk, stored[:place] + text[:3] + stored[place + cut :]):
        ends_well(content)


LAW_NAMES = st.sampled_from(
    ["Normal", "Gumbel", "Beta", "Uniform", "Weibull", "Gamma", "Empirical", "Maximum"]
)
NUMBERS = st.floats() | st.integers() | st.floats(0, 2)
KEYS = st.sampled_from(["mean", "std", "cov", "loc", "scale", "bounds", "values", "n", "of", "value", "unit"])
ENTRIES = st.recursive(
    NUMBERS | st.lists(NUMBERS, max_size=4) | st.booleans() | st.dates() | st.text(max_size=2),
    lambda inner: st.builds(
        lambda law, rest: {"law": law, **rest}, LAW_NAMES, st.dictionaries(KEYS, inner, max_size=3)
    ),
    max_leaves=6,
)
SOUND_SHAPES = st.fixed_dictionaries({"law": LAW_NAMES, "mean": NUMBERS, "cov": NUMBERS})


@settings(max_examples=500)
@given(
    ENTRIES
    | SOUND_SHAPES
    | st.fixed_dictionaries({"law": st.just("Maximum"), "n": NUMBERS, "of": SOUND_SHAPES})
)
def test_any_variable_ends_in_a_problem_or_an_input_error(entry):
    variables = {"R": entry, "E": {"law": "Normal", "mean": 1, "std": 1}}
    document = {"format_version": 1, "limit_state": "R", "variables": variables}
    ends_well(tomli_w.dumps(document))
    ends_well(tomli_w.dumps(document | {"correlation": {"R": {"E": 0.2}}}))
