"""What the user asked of the reader, and what the reader has to say back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any, Literal

from matinar.errors import InputError, Remedy
from matinar.support.arrays import require_one_of
from matinar.support.options import option

DateOrder = Literal["dmy", "mdy"]

_CHOICES = {
    "date_order": ("dmy", "mdy"),
    "decimal": (".", ","),
    "weeks": ("iso", "mmwr"),
    "every": ("hour", "day", "week", "month", "quarter", "year"),
}


@dataclass(frozen=True)
class Options:
    """The arguments of `read_counts`, and one setting that only the command line makes."""

    time: str | Sequence[str] | None = None
    row: str | None = None
    column: str | None = None
    value: str | None = None
    values: Sequence[str] | None = None
    rows: Sequence[str] | None = None
    columns: Sequence[str] | None = None
    top_rows: int | None = None
    top_columns: int | None = None
    where: Mapping[str, Any] | None = None
    without: Sequence[str] | None = None
    start: object = None
    end: object = None
    events: bool = False
    every: str | None = None
    cumulative: bool = False
    weeks: str | None = None
    year_starts: int | None = None
    sum_rest: bool = False
    drop_repeats: bool = False
    absent_as_zero: bool = False
    missing: bool = False
    zeros: str | None = None
    date_order: DateOrder | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    wants_totals: bool = False  # Whether a total is forecast beside its parts, as for a hub.

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (given := getattr(self, name)) is not None:
                require_one_of(given, option(name), choices)
        for one, other in (("value", "values"), ("events", "cumulative")):
            if all(getattr(self, name) not in (None, False) for name in (one, other)):
                raise InputError(
                    f"{option(one)} and {option(other)} cannot be used together. Leave one out."
                )
        month = self.year_starts
        is_month = isinstance(month, Integral) and not isinstance(month, bool) and 1 <= month <= 12
        if month is not None and not is_month:
            raise InputError(
                f"{option('year_starts')} must be a month's number, from 1 to 12, not {month!r}."
            )
        if self.zeros is not None and (not isinstance(self.zeros, str) or self.zeros.isdigit()):
            raise InputError(
                f"{option('zeros')} must be one mark, such as '-', not {self.zeros!r}."
            )
        if self.where is not None and not isinstance(self.where, Mapping):
            raise InputError(
                f"{option('where')} must be a dictionary that gives each column a value or a list "
                "of values, such as {'sex': 'female'}."
            )

    @property
    def drops_blanks(self) -> bool:
        return any(label is None or not str(label).strip() for label in as_list(self.without))

    def plus(self, more: Mapping[str, Any]) -> "Options":
        return replace(self, **merged(vars(self), more))

    def completed_by(self, implied: "Options") -> "Options":
        """With what the source's structure settles, where the user said nothing."""
        chose_axes = self.row or self.column or self.rows is not None or self.columns is not None
        chose_counts = self.value is not None or self.values is not None or self.events
        chose_counts = chose_counts or implied.value in (self.row, self.column)
        return replace(
            self,
            time=implied.time if self.time is None else self.time,
            value=self.value if chose_counts else implied.value,
            row=self.row if chose_axes else implied.row,
            column=self.column if chose_axes else implied.column,
            missing=self.missing or implied.missing,
        )


def merged(first: Mapping[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    """Filters add up, as they do on a command line; any other option is replaced."""
    both = {**first, **more}
    if "where" in more:
        both["where"] = {**(first.get("where") or {}), **more["where"]}
    if "without" in more:
        both["without"] = [*dict.fromkeys([*as_list(first.get("without")), *more["without"]])]
    return both


def as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return [given] if isinstance(given, str) or not hasattr(given, "__iter__") else list(given)


@dataclass
class Notes:
    """Log messages and warnings. They are held back, since the reader also makes trial readings."""

    facts: list[str] = field(default_factory=list)
    warnings: list[tuple[str, Sequence[Remedy]]] = field(default_factory=list)
    years: str = ""  # How fiscal years were dated, which `matinar read` repeats.

    def tell(self, fact: str) -> None:
        if fact not in self.facts:
            self.facts.append(fact)

    def warn(self, text: str, *remedies: Remedy) -> None:
        self.warnings.append((text, remedies))
