import os
import signal
import subprocess
import sys

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and signals"),
]


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_write_that_is_cut_short_fails(unbuffered, tmp_path):
    code = (
        "import resource, sys; from matinar.cli.main import main; import matinar.cli.commands;"
        "import logging; logging.getLogger('matinar.compiling').disabled = True;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (10_000_000, 10_000_000)); sys.exit(main())"
    )
    with (tmp_path / "out.csv").open("wb") as file:
        file.seek(9_999_000)
        done = subprocess.run(
            [sys.executable, "-c", code, "simulate"],
            stdout=file,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            text=True,
        )
    assert done.returncode == 1 and done.stderr.count("\n") == 1 and "too large" in done.stderr


def test_ctrl_c_ends_a_compiled_loop_that_would_never_return():
    code = """if True:
        import numba, signal
        from matinar.cli.process import watch_for_interrupt

        @numba.njit("f8(f8)", nogil=True)
        def spin(x):
            while x < 2:
                x = (x * 1.7 + 0.1) % 1
            return x

        signal.signal(signal.SIGINT, lambda *_: None)
        watch_for_interrupt()
        print(flush=True)
        spin(0.5)
    """
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=60) == 130
        finally:
            child.kill()


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout")
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_output_named_as_a_descriptor_is_added_to_a_log(name, tmp_path):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (log := tmp_path / "log").write_text("earlier\n")
    command = [sys.executable, "-m", "matinar", "simulate", "--length", "2", "-o", tmp_path / name]
    with log.open("a") as output:
        subprocess.run(command, stdout=output, check=True)
        output.write("later\n")
    lines = log.read_text().splitlines()
    assert (lines[:2], lines[-1], len(lines)) == (["earlier", "time,row,column,count"], "later", 15)
