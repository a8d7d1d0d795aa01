"""What all frozen results share: how they print, and values looked up by a variable's name."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from html import escape
from typing import Any, TypeVar

from .errors import suggestion
from .formats import format_number, printable
from .frames import pd

T = TypeVar("T")
K = TypeVar("K")


class Frozen(Mapping[K, T]):
    """A read-only, picklable mapping. Keys in `extra` can be looked up but are not listed."""

    def __init__(self, items: Mapping[K, T], extra: Mapping[K, T] | None = None) -> None:
        self._items = dict(items)
        self._extra = dict(extra or {})

    def __getitem__(self, key: K) -> T:
        if key in self._items:
            return self._items[key]
        if key in self._extra:
            return self._extra[key]
        raise KeyError(f"There is no {key!r}. {suggestion(key, map(str, self._items))}")

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def get(self, key: K, default: Any = None) -> Any:
        return self._items.get(key, self._extra.get(key, default))

    def __iter__(self) -> Iterator[K]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


class Result(ABC):
    """Base of results. Subclasses are `@dataclass(frozen=True, repr=False, eq=False)`."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The result as a table."""

    @abstractmethod
    def _summary(self) -> list[str]:
        """A headline, then any remarks, as plain text."""

    def _details(self) -> pd.DataFrame | None:
        """The table printed under the summary; None where the summary says it all."""
        return self.to_frame()

    def __repr__(self) -> str:
        details = self._details()
        table = [] if details is None else [details.to_string(float_format=format_number, max_rows=40)]
        return printable("\n".join(self._summary() + table))

    def _repr_html_(self) -> str:
        headline, *remarks = map(escape, self._summary())
        details = self._details()
        table = "" if details is None else details.to_html(float_format=format_number, max_rows=40, border=0)
        return f"<p><b>{headline}</b>{''.join(f'<br>{line}' for line in remarks)}</p>{table}"
