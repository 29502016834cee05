"""The examples in Homework's docstrings."""

import doctest
import inspect

import pytest

from weibnb.kit import Homework

METHODS = [getattr(Homework, name) for name in vars(Homework) if not name.startswith("_")]


@pytest.mark.parametrize("documented", [Homework, *METHODS], ids=lambda documented: documented.__name__)
def test_each_method_has_its_parameters_and_an_example_that_runs(documented, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(documented)
    described = text.partition("Parameters\n----------")[2]
    assert [name for name in inspect.signature(documented).parameters if name not in described + "self"] == []
    example = doctest.DocTestParser().get_doctest(text, {"Homework": Homework}, documented.__name__, None, None)
    result = doctest.DocTestRunner().run(example)
    assert (result.failed, result.attempted > 0) == (0, True)
