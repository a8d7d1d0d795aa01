"""A formula or a function as a limit state over given variables."""

import reprlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from relwidgets._common.errors import InputError, misspelt

from . import hints
from .formula import Formula, parse
from .function import Function
from .stand_in import Fitted

# A dashboard builds its problem again at every move, with the same formula.
_parse_cached = lru_cache(maxsize=128)(parse)


def bound(limit_state: object, variables: Mapping[str, Any]) -> Formula | Function:
    g: Formula | Function
    if isinstance(limit_state, str):
        g = _parse_cached(limit_state)
        g.require_own_terms(variables)
    elif isinstance(limit_state, Fitted):
        g = limit_state.as_function
    elif callable(limit_state):
        g = Function(limit_state, variables)
    else:
        raise InputError(f"The limit state must be a formula or a function, not {reprlib.repr(limit_state)}.")
    for name in g.names:
        if name not in variables:
            # One that the limit state uses already stands for something else.
            spare = misspelt(name, (other for other in variables if other not in g.names))
            mend = hints.for_missing_variable(name) if isinstance(g, Formula) else None
            mend = mend or (f"Did you mean {spare!r}?" if spare else "Add it, or correct its name.")
            raise InputError(f"The limit state uses {name!r}, which is no variable. {mend}")
    return g
