"""Numbers and labels as they are shown to people."""

import math


def fixed(value: float, decimals: int = 3) -> str:
    """A number with a true minus sign and no negative zero; a dash where there is none."""
    return "–" if math.isnan(value) else f"{value:z.{decimals}f}".replace("-", "−")


def rounded(value: float) -> str:
    """An estimated count, without false precision: "10,800", "793", "7.9" or "0.79".

    It keeps three significant digits from 100 up, is whole from 10 up, and has one or two
    decimals below that. There is a dash where there is no number.
    """
    if not math.isfinite(value):
        return fixed(value)
    size = abs(value)
    if size >= 9.95:
        shown = float(f"{value:.3g}") if size >= 100 else value
        return f"{shown:,.0f}".replace("-", "−")
    return fixed(value, 1 if size >= 0.995 else 2).rstrip("0").rstrip(".")


def counted(number: int, noun: str) -> str:
    """Such as "1 period" or "1,200 periods"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def printable(text: str) -> str:
    """Keep a label's control characters from acting on a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def and_more(number: int, wording: str) -> str:
    """A clause such as ", and 3 more", with `number` in the braces of `wording`; none for 0."""
    return wording.format(f"{number:,}") if number > 0 else ""


def percent(level: float) -> str:
    return f"{100 * level:g}%"
