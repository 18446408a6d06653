import os
import subprocess
import sys
import tempfile

import numba
import pytest

from matinar.support import jit

KERNELS = """
from matinar.support.jit import compiled

@compiled
def double(x):
    return 2 * x

@compiled
def halve(x):
    return x / 2

def both(x):
    return halve(double(x))
"""
USE = "import kernels; print(kernels.both(3))"


@pytest.fixture
def messages(tmp_path):
    """Run code in a new process, whose cache starts empty. Returns the lines of standard error."""
    (tmp_path / "kernels.py").write_text(KERNELS)

    def run(code):
        done = subprocess.run(
            [sys.executable, "-c", code],
            cwd=tmp_path,
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")},
            capture_output=True,
            text=True,
        )
        assert (done.returncode, done.stdout) == (0, "3.0\n"), done.stderr
        return done.stderr.splitlines()

    return run


@pytest.mark.slow
def test_compiling_is_announced_once_and_loading_the_cache_is_not(messages):
    (notice,) = messages(USE)
    assert notice.startswith("Compiling") and "They are saved" in notice
    assert messages(f"{USE}; import numba; numba.njit(lambda: 'not ours')()") == []


@pytest.mark.slow
def test_a_damaged_cache_is_compiled_again_and_mended(messages, tmp_path):
    messages(USE)
    next(tmp_path.glob("cache/*/*halve*.nbi")).write_bytes(b"")
    code = next(tmp_path.glob("cache/*/*double*.nbc"))
    code.write_bytes(code.read_bytes()[:100])
    (notice,) = messages(USE)
    assert notice.startswith("Compiling") and messages(USE) == []


@pytest.mark.slow
def test_the_notice_can_be_silenced(messages):
    silence = "import logging; logging.getLogger('matinar.compiling').setLevel('ERROR')"
    assert messages(f"{silence}; {USE}") == []


@pytest.mark.slow
def test_workers_compile_in_silence(messages, tmp_path):
    work = "joblib.Parallel(2)([joblib.delayed(kernels.both)(3)])"
    assert messages(f"import joblib, kernels; print(*{work})") == []
    assert list(tmp_path.glob("cache/*/*.nbi"))


@pytest.mark.slow
def test_without_a_cache_the_notice_says_that_every_run_compiles(messages):
    # numba has nowhere to keep a function that comes from no file.
    (notice,) = messages(
        "from matinar.support import jit; jit._private_scratch_folder = lambda: None;"
        "exec(open('kernels.py').read()); print(both(3))"
    )
    assert "in every run" in notice and "NUMBA_CACHE_DIR" in notice


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX owners and permissions")
def test_compiled_code_is_cached_even_where_only_the_temporary_folder_can_be_written(
    tmp_path, monkeypatch
):
    # A file in a folder's place makes it unwritable, also for root.
    (tmp_path / "__pycache__").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "__pycache__"))
    monkeypatch.setenv("HOME", str(tmp_path / "__pycache__"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (source := tmp_path / "module.py").write_text("def double(x):\n    return 2 * x\n")
    names = {"__name__": "builtins"}
    exec(compile(source.read_text(), source, "exec"), names)
    assert jit.compiled(names["double"])(2) == 4
    assert list(tmp_path.glob("matinar-numba-*/*/*.nbi"))

    next(tmp_path.glob("matinar-numba-*")).chmod(0o777)
    assert jit._private_scratch_folder() is None


def test_without_posix_owners_the_folder_must_lie_in_the_users_profile(tmp_path, monkeypatch):
    (temporary := tmp_path / "user/Temp").mkdir(parents=True)
    monkeypatch.delattr(os, "getuid", raising=False)
    monkeypatch.delenv("LOCALAPPDATA", raising=False)
    monkeypatch.setenv("USERPROFILE", str(tmp_path / "user"))
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    folder = jit._private_scratch_folder()
    folder.chmod(0o777)  # As Windows reports any folder.
    assert folder.parent == temporary and jit._private_scratch_folder() == folder

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert jit._private_scratch_folder() is None


@pytest.mark.slow
def test_an_edit_to_an_imported_inner_function_is_noticed(messages, tmp_path):
    steps = "from matinar.support.jit import inner\n@inner\ndef twice(x):\n    return {} * x"
    kernels = "from steps import twice" + KERNELS.replace("2 * x", "twice(x)")
    (tmp_path / "kernels.py").write_text(kernels)
    (tmp_path / "steps.py").write_text(steps.format(100))
    messages("import kernels; print(kernels.both(3) / 50)")
    (tmp_path / "steps.py").write_text(steps.format(2))
    assert messages(USE) and not messages(USE)
