"""Who will see a dashboard: a visitor of a served page, someone at a notebook, or only a stored file."""

import os

from IPython import get_ipython


def is_served() -> bool:
    """Whether Voilà runs this kernel, so that a browser is on its way and nothing is stored."""
    return "VOILA_KERNEL_ID" in os.environ or os.environ.get("SERVER_SOFTWARE", "").startswith("voila")


def is_unattended() -> bool:
    """Whether a program such as nbconvert executes the notebook. Unlike a browser, it takes no input()."""
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None or is_served():
        return False
    return kernel.get_parent().get("content", {}).get("allow_stdin") is False
