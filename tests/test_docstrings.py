"""Every public call explains each of its arguments, and its examples give what they show."""

import doctest
import inspect
import re

import matplotlib
import numpy as np
import pytest

import soilspring as ss

CALLS = {
    name: thing
    for module in (ss, ss.formulas)
    for name in module.__all__
    if callable(thing := getattr(module, name))
    and not (isinstance(thing, type) and issubclass(thing, Exception))
}
CALLS |= {
    f"{name}.{member}": method
    for name, kind in CALLS.items()
    for member, method in inspect.getmembers(kind, inspect.isroutine)
    if isinstance(kind, type) and not member.startswith("_")
}


def test_every_argument_and_result_is_described():
    missing = []
    for name, call in CALLS.items():
        text, signature = inspect.getdoc(call), inspect.signature(call)
        headings = re.findall(r"^(\w+(?:, \w+)*)(?: : .*)?$", text, re.MULTILINE)
        described = set(", ".join(headings).split(", "))
        wanted = set(signature.parameters) - {"self"}
        if inspect.isroutine(call) and signature.return_annotation not in (None, "None"):
            wanted.add("Returns")
        missing += [f"{name}: {each}" for each in wanted - described]
    assert missing == []


def test_no_signature_spells_out_a_private_module():
    assert [name for name, call in CALLS.items() if "._" in str(inspect.signature(call))] == []


@pytest.mark.parametrize("name", [name for name, call in CALLS.items() if ">>>" in call.__doc__])
def test_an_example_gives_what_it_shows(name, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    names = {"ss": ss, "np": np}
    example = doctest.DocTestParser().get_doctest(CALLS[name].__doc__, names, name, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0
