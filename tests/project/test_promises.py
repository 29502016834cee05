"""Programs that were written against a release keep working. tests/stored has what each release offered."""

import ast
import inspect
import json
import pickle
import re
from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from support import ROOT, STORED, weibnb_command

import weibnb
from weibnb import kit

# A release's file has the names that it added, and those whose signatures it extended.
RELEASES = [json.loads(path.read_text(encoding="utf-8")) for path in sorted(STORED.glob("exports_*.json"))]
EXPORTED, RETURNED = ([pair for each in RELEASES for pair in each[kind].items()] for kind in ("exported", "returned"))
SUMS = json.loads((STORED / "table_sums.json").read_text(encoding="utf-8"))


def find(name):
    module, _, path = name.partition(":")
    found = import_module(module)
    for part in path.split("."):
        found = getattr(found, part)
    return found


def parameters(signature):
    """The names that can be given by position, those that can be given by name, and the source of each default."""
    arguments = ast.parse(f"def f{signature.replace('<factory>', '...')}: pass").body[0].args
    positional = [argument.arg for argument in arguments.posonlyargs + arguments.args]
    defaults = dict(zip(positional[::-1], arguments.defaults[::-1], strict=False))
    defaults |= {
        a.arg: default for a, default in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True) if default
    }
    named = {argument.arg for argument in arguments.args + arguments.kwonlyargs}
    named |= {stars for stars, there in [("*", arguments.vararg), ("**", arguments.kwarg)] if there}
    return positional, named, {name: ast.unparse(default) for name, default in defaults.items()}


def assert_still_takes(function, released):
    """Every call that the released signature allowed still means the same. New parameters must be optional."""
    plain = [each.replace(annotation=each.empty) for each in inspect.signature(function).parameters.values()]
    then, now = parameters(released), parameters(str(inspect.Signature(plain)))
    public = [name for name in then[0] if not name.startswith("_")]
    assert now[0][: len(public)] == public
    assert {name for name in then[1] if not name.startswith("_")} <= now[1]
    assert {name: value for name, value in then[2].items() if not name.startswith("_")}.items() <= now[2].items()
    assert now[1] - then[1] - {"*", "**"} <= now[2].keys()


@pytest.mark.parametrize(("name", "signature"), EXPORTED, ids=[name for name, _ in EXPORTED])
def test_a_released_name_takes_what_it_took(name, signature):
    found = find(name)
    if signature:
        assert_still_takes(found, signature)


def test_what_the_released_functions_return_keeps_its_methods():
    report = kit.Report("jubran", {"pairs": "adjacent"})
    reading = report.readings([kit.Choice("pairs", "Which?", {"adjacent": "the next"}, "Silent.")])[0]
    study = kit.simulate(lambda rng, size, n: {("a", "b"): rng.random(size)}, {"n": [2]}, replications=5, seed=1)
    classes = {"Checks": type(report.check), "Reading": type(reading), "Study": type(study)}
    for name, signature in RETURNED:
        owner, attribute = name.split(".")
        found = getattr(classes[owner], attribute)
        if signature:
            assert_still_takes(found, signature)


@pytest.mark.parametrize("now", ["a, c=1", "b, a, c=1", "a, b, c=2", "a, b, c", "a, *, b, c=1", "a, b, c=1, *, d"])
def test_a_broken_signature_is_noticed(now):
    assert_still_takes(lambda a, b, c=1, d=None: None, "(a, b, c=1)")
    with pytest.raises(AssertionError):
        assert_still_takes(eval(f"lambda {now}: None"), "(a, b, c=1)")


@pytest.mark.parametrize("module", [weibnb, kit], ids=lambda module: module.__name__)
def test_the_promised_names(module):
    """None is lost from `__all__`, and none is added unawares, since every export is a promise."""
    released = {name.partition(":")[2] for name, _ in EXPORTED if re.fullmatch(rf"{module.__name__}:\w+", name)}
    assert set(module.__all__) == released
    assert released <= set(dir(module))
    manual = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    assert [name for name in module.__all__ if not re.search(rf"[`.]{name}[`(]", manual)] == []


def test_pickled_fits_still_work():
    fits = pickle.loads((STORED / "fits_9fc78e1.pickle").read_bytes())
    for fit, b10, cautions in fits.values():
        assert isinstance(fit, weibnb.Fit)
        assert fit.b_life(10) == pytest.approx(b10)
        assert cautions is None or len(fit.cautions()) == cautions
        assert pickle.loads(pickle.dumps(fit)).shape == pytest.approx(fit.shape)
    frame = fits["frame"][0]
    assert weibnb.fit(frame.data).b_life_bounds() == pytest.approx(frame.b_life_bounds())


@pytest.mark.soak
@pytest.mark.parametrize("release", SUMS)
def test_a_readers_copy_of_each_notebook_gives_the_tables_that_it_gave(release, tmp_path):
    """The sums are of each numeric column's absolute values, with mle_3p's false peaks mended in the first two."""
    weibnb_command("reproduce", *(STORED / f"notebooks_{release}").glob("*.py"), "--out", tmp_path)
    for file, sums in SUMS[release].items():
        table = pd.read_csv(tmp_path / file)
        found = {column: np.abs(table[column][np.isfinite(table[column])]).sum() for column in sums}
        assert found == pytest.approx(sums, rel=1e-4, abs=1e-9), file
