import os
import subprocess
import sys

import pytest

# A fresh process, since this one has loaded SciPy already.
PROGRAM = """
from threadpoolctl import threadpool_info
from matinar.support.blas import one_blas_thread

with one_blas_thread():
    import scipy.optimize
    print(max((i["num_threads"] for i in threadpool_info() if i["user_api"] == "blas"), default=1))
"""


@pytest.mark.slow
def test_the_limit_holds_for_a_scipy_that_is_first_used_inside_it():
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2", "OMP_NUM_THREADS": "2"}
    assert int(subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment)) == 1
