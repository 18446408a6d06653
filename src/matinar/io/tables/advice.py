"""Follow a remedy through whatever it meets next, so that a message gives all options together."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from matinar.errors import InputError, Remedy, Unclear
from matinar.io.tables.options import Notes, Options, merged

_SHOWN = 3
_ATTEMPTS = 16


def completed(
    remedies: Sequence[Remedy], options: Options, attempt: Callable[[Options], Notes]
) -> list[Remedy]:
    """The remedies, each extended until the table reads without a doubt that an option settles."""
    attempts = 0

    def follow(remedy: Remedy) -> Iterator[Remedy]:
        nonlocal attempts
        attempts += 1
        if attempts > _ATTEMPTS:
            return
        try:
            doubts = attempt(options.plus(remedy.options)).doubts
            further, reads = next((found for _, found in doubts if found), ()), True
        except Unclear as problem:
            further, reads = tuple(problem.remedies), False
        except InputError:
            return
        for step in further:
            both = merged(remedy.options, step.options)
            if both != remedy.options:
                for whole in follow(Remedy(f"{remedy.purpose}, {step.purpose}", both)):
                    reads = False
                    yield whole
        if reads:
            yield remedy

    # Each remedy gets its first ending before any gets a second.
    branches = [follow(remedy) for remedy in remedies[:_SHOWN]]
    found = [list(islice(branch, 1)) for branch in branches]
    for endings, branch in zip(found, branches, strict=True):
        endings += islice(branch, _SHOWN - sum(map(len, found)))
    distinct = {
        repr(sorted(each.options.items())): each for own in found[::-1] for each in own[::-1]
    }
    return list(distinct.values())[::-1]
