"""The table itself. Its other end is static/variables.js."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import anywidget
import ipywidgets
from traitlets import Dict

from relwidgets._common.errors import InputError
from relwidgets.data.variable_rows import MAX_LENGTH
from relwidgets.widgets.controls.simple import Choice
from relwidgets.widgets.layout import Column, Repeat
from relwidgets.widgets.runtime import Frame, Part, Record, Session, State
from relwidgets.widgets.theme import static

from .fields import CONSTANT, Settings
from .forms import MOMENTS, WITHOUT_SPREAD
from .row import CHOSEN, FAMILIES, TableRow

Names = Callable[[State], list[str]]
# What the page has to say about rows, by name: a "role", a "mark" or a "remark".
Looks = Callable[[State], Mapping[str, Mapping[str, str]]]


class Grid(anywidget.AnyWidget):
    _esm = static("variables.js")
    rules = Dict().tag(sync=True)  # which never change
    table = Dict().tag(sync=True)


class _Rows(Repeat):
    """A row's formulas bring further rows, which are known only once it has its values."""

    def __init__(self, names: Names, build: Callable[[str], TableRow], most: int) -> None:
        super().__init__(names, build)
        self._most = most

    def adopt(self, session: Session) -> None:
        self.session = session
        names = list(session.state(self._items))
        built: dict[Any, Any] = {}
        for name in names:  # which grows
            built[name] = self._built.get(name) or self._build(name)
            built[name].adopt(session)
            names += [used for used in built[name].uses(session.state) if used not in names]
            if len(names) > self._most:
                raise InputError(f"The page takes {self._most} variables and constants. Use fewer names.")
        self._hold(built)

    def named(self, name: str) -> TableRow:
        row = self._built.get(name)
        if not isinstance(row, TableRow):
            raise InputError(f"There is no row {name!r:.40} any more, so the entry for it was not taken.")
        return row


class _Cells(Choice):
    """Its own value is the chosen row."""

    def __init__(
        self,
        names: Names,
        rows: _Rows,
        first: str,
        looks: Looks,
        paste: Callable[[State, str], Settings] | None,
    ) -> None:
        super().__init__(CHOSEN, "The chosen row", names, first)
        self._names, self._rows, self._looks, self._paste = names, rows, looks, paste
        self._heard = 0  # the number of the browser's last message
        self.restore()

    def restore(self) -> None:
        # By row and column: the entry, the cell's text that it was to replace, and why it was refused.
        # It stays until it is mended, since a quick hand is in the next cell before the message comes.
        self._refused: dict[tuple[str, str], tuple[str, str | None, InputError]] = {}

    def build(self) -> ipywidgets.DOMWidget:
        is_open = self._paste is not None
        laws = {CONSTANT: CONSTANT} | FAMILIES if is_open else FAMILIES
        rules = {"open": is_open, "laws": list(laws.items()), "bare": WITHOUT_SPREAD, "longest": MAX_LENGTH}
        grid = self.make(Grid, "rw-vars", rules=rules, table=self._table([]))
        grid.on_msg(lambda _, message, __: self.session.attempt(lambda: self._hear(message)))
        return grid

    def _table(self, rows: list[dict[str, Any]]) -> dict[str, Any]:
        return {"rows": rows, "chosen": self.value, "heard": self._heard}

    def _hear(self, message: dict[str, Any]) -> None:
        self._heard, s = int(message["number"]), self.session.state
        if message["kind"] == "choose":
            self.submit(message["name"]) if message["name"] in s(self._names) else self.session.refresh()
        elif message["kind"] == "paste" and self._paste is not None:
            self.session.change(self._paste(s, str(message["text"])))
        else:
            row, column = self._rows.named(message["name"]), str(message["column"])
            self._refused.pop((row.name, column), None)
            text = str(message.get("text", "")).encode(errors="replace").decode()[:2000]
            try:
                self.session.change(row.entered(s, column, text) if message["kind"] == "edit" else {})
            except InputError as error:
                refusal = InputError(f"{row.name}: {str(error).removeprefix(f'{row.name}: ')}")
                if column in ("law", "kind"):  # a menu just goes back
                    raise refusal from None
                self._refused[row.name, column] = text, s(row.picture)["cells"].get(column), refusal
                self.session.refresh()

    def _pictures(self, s: State) -> dict[str, dict[str, Any]]:
        looks = s(self._looks)
        rows = map(self._rows.named, s(self._names))
        return {row.name: {**s(row.picture), "refused": {}, **looks.get(row.name, {})} for row in rows}

    def display(self, value: Any, frame: Frame) -> None:
        rows = dict(frame.outcome(self._pictures).value or {})
        for (name, column), (text, replaced, error) in list(self._refused.items()):
            if name in rows and rows[name]["cells"].get(column) == replaced:
                rows[name] = rows[name] | {"refused": rows[name]["refused"] | {column: text}}
                frame.errors.append(error)
                frame.refused = True
            else:
                del self._refused[name, column]
        self.session.factory.assign(self.widget, table=self._table(list(rows.values())))

    def records(self, s: State) -> Iterator[Record]:
        yield from ()


class VariableTable(Column):
    """`roots` lists the rows that are needed in any case, and `names` all of them, in the table's order."""

    _wide = True

    def __init__(
        self,
        roots: Names,
        names: Names,
        row: Callable[[str], TableRow],
        *,
        first: str,
        looks: Looks,
        most: int,
        paste: Callable[[State, str], Settings] | None = None,
        between: Sequence[Part] = (),
    ) -> None:
        self._rows = _Rows(roots, row, most)
        super().__init__(_Cells(names, self._rows, first, looks, paste), *between, self._rows)

    def adopt(self, session: Session) -> None:
        """The rows come first, as the cells ask for their names."""
        self.session = session
        for part in reversed(self.parts):
            part.adopt(session)

    def _implied(self, link: Mapping[str, Any]) -> Settings:
        """A link without a row's form is from when every row had only its mean and spread."""
        names = [key.removesuffix(".law") for key in link if key.endswith(".law")]
        plain = {"form": MOMENTS, "with": "", "uses": ""}
        return {f"{name}.{field}": value for name in names for field, value in plain.items()}

    def records(self, s: State) -> Iterator[Record]:
        for row in self._rows.parts:  # whether chosen or not
            yield from row.records(s)
