import subprocess
import sys

import pytest

# In a process of its own, since pytest's has threads and so would not be copied.
PROGRAM = """
import os, sys
from app.analysis.forking import meanwhile
parent = os.getpid()
def work():
    if os.getpid() != parent and sys.argv[1] == "dies":
        os._exit(1)
    return os.getpid() == parent, bytes(10**6)
with meanwhile(work) as result:
    here, much = result()
print(here, len(much))
"""


@pytest.mark.parametrize("copy", ["lives", "dies"])
@pytest.mark.slow
def test_the_result_comes_whatever_becomes_of_the_copy(copy):
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM, copy], text=True)
    assert printed.split() == [str(copy == "dies" or sys.platform != "linux"), "1000000"]
