"""Numbers and labels as they are shown to people."""

import math


def fixed(value: float, decimals: int = 3) -> str:
    """A number with a true minus sign and no negative zero; a dash where there is none."""
    return "–" if math.isnan(value) else f"{value:z.{decimals}f}".replace("-", "−")


def printable(text: str) -> str:
    """Keep a label's control characters from acting on a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def and_more(number: int, wording: str) -> str:
    """A clause such as ", and 3 more", with `number` in the braces of `wording`; none for 0."""
    return wording.format(f"{number:,}") if number > 0 else ""
