"""The series that Figures 1 and 2 show."""

from matinar.data.series import CountSeries
from matinar.replication.settings import Settings
from matinar.replication.simulation.scenarios import stated_process, stream

_EXAMPLE_LENGTH = 200


def example_series(scenario: Settings, seed: int) -> CountSeries:
    rng = stream(seed, f"figure of {scenario['name']}")
    return CountSeries(
        stated_process(scenario).simulate(_EXAMPLE_LENGTH, rng, burn_in=scenario["burn_in"])
    )
