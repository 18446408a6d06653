import os
import tempfile

import numba
import pytest

from matinar.support import jit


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
