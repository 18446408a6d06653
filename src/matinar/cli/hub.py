"""What `--format hub` changes on the command line."""

import re
from argparse import Namespace
from typing import IO, Any

from matinar.errors import InputError


def check_hub_options(args: Namespace) -> None:
    if args.format == "hub" and (args.samples or args.above is not None):
        raise InputError(
            "--format hub writes only quantiles, so it cannot go with --samples or --above. "
            "Leave one of them out."
        )
    if args.target is not None and (args.format != "hub" or not args.target.strip()):
        raise InputError(
            "--target names the target of a hub's file. Give it a name and --format hub."
        )


def reading_options(args: Namespace, source: IO[bytes]) -> dict[str, Any]:
    """A hub wants each location's code and not its name, and asks for the national total too."""
    if getattr(args, "format", None) != "hub":
        return dict(args.table)
    # With --totals, a published total would still be counted twice.
    options = {**args.table, "wants_totals": not args.totals}
    first_line = source.readline()
    source.seek(0)
    has_both = {b"location", b"location_name"} <= set(re.findall(rb"\w+", first_line))
    has_chosen = {"row", "column", "rows", "columns"} & set(args.table)
    return {**options, "column": "location"} if has_both and not has_chosen else options
