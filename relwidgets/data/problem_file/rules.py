"""What reading and writing must agree on: the version, the limits, and the comments that hold doubts."""

import re
from collections.abc import Iterable

from relwidgets._common.errors import InputError

#: The size of the largest problem file that is read or written.
MAX_PROBLEM_BYTES = 1_000_000
VERSIONS = (1, 2)  # the first is written whenever it will do, so that earlier releases can open the file
_MAX_PAIRS = 2000
MAX_NESTING = 3  # of entries within entries, by `of`
# A doubt is a comment, which every release can read past and a person can delete.
DOUBT = re.compile(r"^# Unsettled doubt(?: about (\S+))?: (.+?)\s*$", re.MULTILINE)
SETTLED = "# The values of {} were checked.\n"  # or else a sample would raise its doubts anew
# The TOML parser's time and memory grow with the square of a dotted key's length.
LONG_DOTTED_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){20}""")


def doubt_lines(subject: str, doubts: Iterable[str]) -> str:
    lines = ("".join(c if c.isprintable() else " " for c in doubt) for doubt in doubts)
    return "".join(f"# Unsettled doubt{subject}: {line}\n" for line in lines)


def check_pair_count(count: int) -> None:
    if count > _MAX_PAIRS:
        raise InputError(
            f"There are {count:,} correlations, and a file holds {_MAX_PAIRS:,}. Drop the weakest."
        )
