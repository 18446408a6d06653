import subprocess
import sys

from helpers import ROOT

START = """
import gc, sys, types
from matinar.replication.job import start_job

before = gc.get_threshold()
start_job(types.SimpleNamespace(log=[sys.argv[1]]))
"""


def python(code, *arguments):
    return subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)


def test_importing_leaves_the_garbage_collector_alone():
    done = python(
        "import gc; before = gc.get_threshold();"
        "import matinar.cli.main, matinar.replication.job, matinar.replication.records;"
        "import matinar.replication.simulation.scenarios;"
        "assert gc.get_threshold() == before"
    )
    assert done.returncode == 0, done.stderr


def test_a_job_collects_rarely_before_it_loads_numpy(tmp_path):
    check = "print(gc.get_threshold()[0] > before[0], 'numpy' in sys.modules)"
    assert python(START + check, tmp_path / "log").stdout == "True False\n"


def test_a_mistake_is_logged_without_a_traceback_and_a_bug_with_one(tmp_path):
    log = tmp_path / "log"
    mistake = "from matinar.errors import InputError; raise InputError('Too short.')"
    assert python(START + mistake, log).returncode == 1 and log.read_text() == "Too short.\n"
    assert python(START + "1 / 0", log).returncode == 1 and "Traceback" in log.read_text()


def test_every_script_starts_its_job_before_its_other_imports():
    opening = "from matinar.replication.job import start_job\n\nstart_job(snakemake)\n"
    scripts = {path.name: path.read_text("utf-8") for path in ROOT.glob("workflow/*/scripts/*.py")}
    assert (
        scripts and [name for name, text in scripts.items() if not text.startswith(opening)] == []
    )
