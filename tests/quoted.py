"""The tables and the figures in a page of the manual, to be held against computed values."""

import re
from decimal import Decimal

from manual import ROOT

_NUMBER = r"[-+−]?\d+(?:\.\d+)?%?"


def text_of(page):
    return (ROOT / "docs" / page).read_text("utf-8")


def rows_of(page, heading):
    """The cells of each row of the one table whose header starts with ``heading``."""
    pattern = rf"^\| {re.escape(heading)} \|.*\n\| --- .*\n((?:\|.*\n)+)"
    (body,) = re.findall(pattern, text_of(page), re.MULTILINE)
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in body.splitlines()]


def figures_in(text):
    return re.findall(_NUMBER, text)


def figures_of(page, sentence):
    """The figures that stand for each {} in the page's one such sentence."""
    pattern = f"({_NUMBER})".join(map(re.escape, sentence.split("{}")))
    (found,) = re.finditer(pattern, text_of(page))
    return found.groups()


def ceiling_of(page, sentence):
    """The largest ratio that rounds to the sentence's one percentage."""
    (figure,) = figures_of(page, sentence)
    return float(figure.rstrip("%") + "5") / 100


def check(figures, values, tolerance=0):
    """They agree to the last digit quoted, give or take the solver's ``tolerance``.

    A percentage is an error, or a change, so the tolerance is relative to one plus its size.
    """
    for figure, value in zip(figures, map(float, values), strict=True):
        number, scale = Decimal(figure.rstrip("%").replace("−", "-")), 1
        size = abs(value)
        if figure.endswith("%"):
            scale, size = 0.01, 1 + size
        allowed = 0.5 * scale * 10.0 ** number.as_tuple().exponent + tolerance * size
        assert abs(scale * float(number) - value) <= allowed, (figure, value)
