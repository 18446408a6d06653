"""Which folder a run may write to. Only the paper's own run replaces the committed results."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from matinar.replication.settings import STAND_IN, Settings

OTHER_SETTINGS, OTHER_COUNTS = "runs/other_settings", "runs/other_counts"
STAND_IN_SUFFIX = "_standin"
# In a run's build/nsw/, the records of which file it took each kind of data from.
SOURCE_RECORDS = {"counts": "source.json", "boundaries": "boundaries_source.json"}
# Where the results of other data go. The first kind that differs decides.
_FOLDERS = {"boundaries": OTHER_SETTINGS, "counts": OTHER_COUNTS}
_NAMES = {"boundaries": "area boundaries", "counts": "crime counts"}

# These say how fast a run is and where its files are, and never change a result.
_INCIDENTAL = {"chunk_size", "workers", "output", "data_file", "data_folders", "boundaries_file"}
_INCIDENTAL |= {"download", "download_url", "boundaries_url", "download_folder", "download_timeout"}


class Destination(NamedTuple):
    """`why` is the message for a run that was sent to another folder."""

    folder: str
    why: str | None = None


def result_settings(config: Settings) -> dict[str, Any]:
    """The part of a config that the results depend on."""
    kept = {key: value for key, value in config.items() if key not in _INCIDENTAL}
    checksums = {key: value for key, value in kept["checksums"].items() if key != "settings"}
    return kept | {"checksums": checksums}


def json_checksum(text: str | bytes) -> str:
    """The same whatever the layout, the order of keys, and whether 2 is written 2.0."""
    content = json.dumps(json.loads(text, parse_int=float), sort_keys=True)
    return hashlib.sha256(content.encode()).hexdigest()


def settings_checksum(config: Settings) -> str:
    return json_checksum(json.dumps(result_settings(config)))


def destination(config: Settings, shipped: Settings) -> Destination:
    """For a run's `config`, given `shipped`, the content of config/config.yaml."""
    if config["output"] is not None:
        return Destination(config["output"])
    if settings_checksum(config) == shipped["checksums"]["settings"]:
        return Destination(".")
    given, usual = result_settings(config), result_settings(shipped)
    reason = "The settings in config/config.yaml have been changed from the paper's"
    if changed := [key for key in given if given[key] != usual.get(key)]:
        reason = f"The settings are not the paper's (changed: {', '.join(changed)})"
    why = (
        f"{reason}, so this run writes to {OTHER_SETTINGS}/ and leaves results/ and figures/ "
        "alone. To choose another folder, add output=FOLDER after --config."
    )
    return Destination(OTHER_SETTINGS, why)


def data_wildcards(
    config: Settings, sources: Mapping[str, Settings], folder: str
) -> dict[str, str]:
    """What goes before a path, and at the end of its stem, once the data are known.

    `sources` says where the "counts" or the "boundaries" came from, or both.
    """
    is_protected = config["output"] is None and folder == "."
    other = _other_data(config, sources) if is_protected else []
    lacks_counts = "counts" in sources and sources["counts"]["path"] is None
    return {
        "root": f"{_FOLDERS[other[0]]}/" if other else "",
        "data": STAND_IN_SUFFIX if lacks_counts else "",
    }


def closing_messages(config: Settings, sources: Mapping[str, Settings], folder: str) -> list[str]:
    """What a run ends with if it lacked the article's data. The gravest comes first."""
    messages = []
    place = data_wildcards(config, sources, folder)
    if place["data"]:
        messages.append(stand_in_message(config, sources["counts"]))
    other = _other_data(config, sources) if place["root"] else []
    folders = " or ".join(f"{_FOLDERS[kind]}/" for kind in other)
    for kind in other:
        messages.append(
            f"The {_NAMES[kind]} in {sources[kind]['path']} differ from those behind the results "
            f"in git, probably because they are another release. So this run writes to "
            f"{folders} whatever it computes from them. docs/how-to/nsw-data.md says how "
            "to get the release that we used."
        )
    if "boundaries" in sources and sources["boundaries"]["path"] is None:
        messages.append(
            "The map (Figure G1) and the distances between areas were not recomputed, because the "
            f"area boundaries were not available: {sources['boundaries']['reason']}. The copies "
            "that came with matinar stand in for them."
        )
    return messages


def stand_in_message(config: Settings, source: Settings) -> str:
    if folders := config["data_folders"]:
        supply = f"put BOCSAR's RCI_offencebymonth file in {folders[0]}/"
    else:
        supply = "pass --config data_file=PATH with the path of BOCSAR's RCI_offencebymonth file"
    if source.get("failed"):
        remedy = "The next run tries the download again."
    else:
        remedy = "To download the counts, run with --config download=true."
    return "\n".join(
        [
            "The paper's application was not reproduced, because the NSW crime counts were not "
            f"available: {source['reason']}.",
            f"This run used a {STAND_IN} for them. The files made from it have {STAND_IN_SUFFIX} "
            "in their names, and say nothing about the paper.",
            f"{remedy} Or {supply}, as docs/how-to/nsw-data.md describes.",
        ]
    )


def _other_data(config: Settings, sources: Mapping[str, Settings]) -> list[str]:
    """The kinds of data that were found, but are not those behind the committed results."""
    present = [kind for kind in _FOLDERS if kind in sources and sources[kind]["path"] is not None]
    return [kind for kind in present if sources[kind]["checksum"] != config["checksums"][kind]]
