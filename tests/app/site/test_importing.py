"""What a lesson loads at its start. In a browser, each module costs time."""

import subprocess
import sys

START = """
import sys
from relwidgets.app.site.kernel.importing import open_special, put_off
open_special()
with put_off("pandas"), put_off("bqplot.plotting_widgets"):
    import bqplot
from relwidgets.lessons import partial_factors
partial_factors.dashboard().wait()
print(*sys.modules)

import pandas, scipy.special
from scipy.linalg import det
assert abs(scipy.special.zeta(2) - 3.14159265**2 / 6) < 1e-8 and det([[2.0]]) == 2
assert len(pandas.DataFrame({"a": [1]})) == 1
"""


def test_a_lesson_starts_without_the_large_packages_which_still_work_afterwards():
    run = subprocess.run([sys.executable, "-c", START], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    large = {"pandas", "scipy.special._basic", "scipy.linalg._basic", "relwidgets.widgets.explorer.page"}
    assert large & set(run.stdout.split()) == set()
