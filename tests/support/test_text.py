"""Numbers as people read them."""

import pytest

from matinar.support.text import counted, rounded


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (12_345_678.9, "12,300,000"),
        (10793.4, "10,800"),
        (999.6, "1,000"),
        (793.4, "793"),
        (79.46, "79"),
        (9.96, "10"),
        (7.93, "7.9"),
        (3, "3"),
        (0.996, "1"),
        (0.793, "0.79"),
        (0.5, "0.5"),
        (0.001, "0"),
        (-0.001, "0"),
        (-1234.5, "−1,230"),
        (float("nan"), "–"),
    ],
)
def test_an_estimate_is_shown_without_false_precision(value: float, text: str) -> None:
    assert rounded(value) == text


def test_a_noun_agrees_with_its_number() -> None:
    assert [counted(k, "cell") for k in (0, 1, 1200)] == ["0 cells", "1 cell", "1,200 cells"]
