import pytest
import yaml
from helpers import ROOT

from matinar.errors import InputError
from matinar.replication.settings import as_typed, check_config

SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("key", "given", "meant"),
    [
        ("download", "false", False),
        ("workers", "null", None),
        ("lengths", ["100", "300"], [100, 300]),
        ("replications", 1e3, 1000),
        ("replications", "1e3", 1000),
        ("output", 2026, "2026"),
    ],
)
def test_the_command_line_takes_values_as_the_config_file_spells_them(config, key, given, meant):
    typed = as_typed(config | {key: given}, SCHEMA)
    check_config(typed, SCHEMA)
    assert repr(typed) == repr(config | {key: meant})


def test_a_fraction_of_a_replication_is_still_refused(config):
    with pytest.raises(InputError, match="replications"):
        check_config(as_typed(config | {"replications": "2.5"}, SCHEMA), SCHEMA)
