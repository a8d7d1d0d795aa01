"""Views made of text: the headline, messages and code."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

import ipywidgets

from relwidgets._common.formats import MISSING, format_number, stated
from relwidgets.widgets.runtime import Frame, Record, State, View, Visible, flat, is_shown, rich, tone_sign
from relwidgets.widgets.runtime.state import shows_refusal

REFUSAL = "An entry in red was refused, so these results are not for it. Correct it."


@dataclass(frozen=True)
class Metric:
    """One figure of a `Headline`: "symbol = value unit" over a caption.

    Parameters
    ----------
    symbol : str
        Such as "p_{f}". If it is empty, the value stands alone.
    value : float or str
        A number that is not finite shows as a dash. Text is shown as it is, without the unit.
    caption, unit : str
        The words under the figure, and those after the number.
    format : callable
        Turns the number into text.
    tone : str
        "good", "bad", "warn" or "wait" gives it a colour and a sign.
    """

    symbol: str
    value: float | str
    caption: str = ""
    unit: str = ""
    format: Callable[[float], str] = format_number
    tone: str = ""

    def _text(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return f"{self.format(self.value)} {self.unit}".strip() if math.isfinite(self.value) else MISSING

    def _withheld(self) -> "Metric":
        """As it stands beside a refused entry."""
        return replace(self, tone="warn") if self.tone == "good" else self

    @property
    def figure(self) -> str:
        """As "symbol = value unit". A value that is a bound brings its own sign."""
        return stated(self.symbol, self._text()) if self.symbol else self._text()


@dataclass(frozen=True)
class Message:
    """A statement and its reasons, for a `Note` or a `Verdict`.

    Parameters
    ----------
    text : str
        The statement, in bold.
    details : sequence of str
        The first follows the statement; the others fold away under "more".
    tone : str
        "good", "bad", "warn" or "wait" gives it a colour and a sign.
    """

    text: str
    details: Sequence[str] = ()
    tone: str = ""


class HtmlView(View):
    """Shows what `function(s)` gives, as its `html`."""

    _classes = ""

    def __init__(self, function: Callable[[State], Any], *, visible: Visible = None) -> None:
        super().__init__(visible=visible)
        self._function = function

    def picture(self, s: State) -> Any:
        return s(self._function)

    def html(self, picture: Any, pinned: Any) -> str:
        raise NotImplementedError

    def build(self) -> ipywidgets.DOMWidget:
        return self.make(ipywidgets.HTML, f"rw-view {self._classes}")

    def show(self, picture: Any, pinned: Any, frame: Frame) -> None:
        self.session.factory.assign(self.widget, value=self.html(picture, pinned))


class Headline(HtmlView):
    """The page's answer, in large figures.

    Parameters
    ----------
    function : callable
        `function(s)` gives a list of `Metric`. The first is the largest.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    _classes = "rw-headline"
    _last: Sequence[Metric] = ()

    def picture(self, s: State) -> Any:
        metrics = super().picture(s)
        if not is_shown(s, "headline"):
            return [Metric(metric.symbol, "?", "hidden for this task") for metric in metrics if metric.symbol]
        return [metric._withheld() for metric in metrics] if shows_refusal(s) else metrics

    def html(self, picture: Sequence[Metric], pinned: Sequence[Metric] | None) -> str:
        self._last = picture
        before = {
            metric.symbol: f"{metric._text()} ({metric.caption})" if metric.tone == "warn" else metric._text()
            for metric in pinned or ()
            if metric.symbol
        }
        return "".join(_metric_html(metric, before.get(metric.symbol)) for metric in picture)

    def show_failure(self) -> None:
        # An old number beside new settings would be taken for theirs.
        blank = Metric(self._last[0].symbol if self._last else "", MISSING, "no result for these settings")
        self.session.factory.assign(self.widget, value=_metric_html(blank, None))

    def records(self, s: State) -> Iterator[Record]:
        for metric in s(self.picture):
            yield Record("Result", flat(metric.symbol or metric.caption), "", metric.value, metric.unit)

    def lines(self, s: State) -> Iterator[str]:
        for metric in s(self.picture):
            yield f"{metric.figure} ({metric.caption})" if metric.caption else metric.figure


def _metric_html(metric: Metric, pinned: str | None) -> str:
    figure = rich(metric.figure)
    caption = rich(metric.caption)
    if pinned is not None:
        caption += f' <div class="rw-pinned">pinned: {rich(pinned)}</div>'
    return (
        f'<div class="rw-metric rw-tone-{metric.tone}">'
        f'<div class="rw-figure">{tone_sign(metric.tone)}{figure}</div>'
        f' <div class="rw-caption">{caption}</div></div> '
    )


class Note(HtmlView):
    """A paragraph or a message.

    Parameters
    ----------
    text : str or callable
        Fixed text, or a function of the state that gives text, a `Message`, or None for nothing.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    _classes = "rw-note"

    def __init__(
        self, text: str | Callable[[State], Message | str | None], *, visible: Visible = None
    ) -> None:
        super().__init__(text if callable(text) else lambda s: text, visible=visible)

    def picture(self, s: State) -> Any:
        said = super().picture(s)
        is_green = isinstance(said, Message) and said.tone == "good"
        return Message("Check the input.", [REFUSAL], "warn") if is_green and shows_refusal(s) else said

    def html(self, picture: Message | str | None, pinned: Any) -> str:
        if not isinstance(picture, Message):
            return f"<p>{rich(picture)}</p>" if picture else ""
        first, *more = [*map(rich, picture.details)] or [""]
        rest = "".join(f"<p>{detail}</p>" for detail in more)
        return (
            f'<div class="rw-message rw-tone-{picture.tone}">'
            f"<b>{tone_sign(picture.tone)}{rich(picture.text)}</b> {first}"
            + (f"<details><summary>more</summary>{rest}</details>" if more else "")
            + "</div>"
        )

    def records(self, s: State) -> Iterator[Record]:
        return (Record("Note", "", "", flat(line)) for line in self.lines(s))

    def lines(self, s: State) -> Iterator[str]:
        picture = s(self.picture)
        if isinstance(picture, Message):
            yield " ".join([picture.text, *picture.details])


class Verdict(Note):
    """A `Note` beside the headline that says whether it can be trusted.

    Parameters
    ----------
    text, visible
        As for a `Note`.
    """

    _classes = "rw-note rw-verdict"

    def picture(self, s: State) -> Any:
        return super().picture(s) if is_shown(s, "headline") else "Work it out from what is shown."

    def show_failure(self) -> None:
        self.session.factory.assign(self.widget, value=self.html(Message("Nothing to check."), None))


class Code(HtmlView):
    """Text in fixed width, with its spaces kept.

    Parameters
    ----------
    function : callable
        `function(s)` gives the text.
    visible : callable, optional
        It is shown only while `visible(s)` is true.
    """

    _classes = "rw-code"

    def html(self, picture: str, pinned: Any) -> str:
        return f'<pre tabindex="0">{escape(picture)}</pre>' if picture else ""
