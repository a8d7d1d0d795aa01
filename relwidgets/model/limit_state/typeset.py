"""A formula as MathML, made from its parse, so that it shows how the text was understood."""

import re
import unicodedata
from collections import Counter
from html import escape
from typing import NamedTuple

from .expression import Apply
from .outline import read_lines

# How tightly an expression holds together, the loosest first.
_RELATION, _CASES, _SUM, _SIGNED, _PRODUCT, _FRACTION, _POWER, _ATOM = range(8)

# Brackets and roots stretch only in a font with a MATH table, and the generic family often names none.
_FONTS = "'Latin Modern Math','STIX Two Math','Cambria Math','DejaVu Math TeX Gyre','DejaVu Serif',math"
# Browsers break no lines in MathML, but they wrap a flex box.
_WRAP = "display:flex;flex-wrap:wrap;align-items:baseline;row-gap:0.3em"
_LONG = 20  # characters, from which a row may wrap
_MOST_STOREYS = 6  # of fractions; past it, a division is written with a slash

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_GREEK = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")
    for name in _LETTERS.split()
    if name != "omicron"
}
_GREEK |= {  # the other capitals look like Latin letters
    name: _GREEK[name.lower()].upper()
    for name in ("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega")
}
_SIGNS = {"-": "−", "*": "⋅", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_FUNCTIONS = {
    "log": "<mi>ln</mi>",
    "log10": "<msub><mi>log</mi><mn>10</mn></msub>",
    "log2": "<msub><mi>log</mi><mn>2</mn></msub>",
    **dict.fromkeys(("Phi", "Φ"), '<mi mathvariant="normal">Φ</mi>'),
    "Phi_inv": '<msup><mi mathvariant="normal">Φ</mi><mrow><mo>−</mo><mn>1</mn></mrow></msup>',
}


class _Box(NamedTuple):
    parts: tuple[str, ...]  # elements, between which a line may break
    binding: int = _ATOM
    width: int = 1  # roughly, in characters
    storeys: int = 1
    slashed: str = ""  # a simple fraction on one line, for an exponent

    @property
    def xml(self) -> str:
        if len(self.parts) == 1:
            return self.parts[0]
        style = f' style="{_WRAP};max-width:calc(100cqi - 5em)"' * (self.width > _LONG)
        return f"<mrow{style}>{''.join(self.parts)}</mrow>"

    @property
    def pieces(self) -> tuple[str, ...]:
        """As it stands in a longer row: whole, unless it is long itself."""
        return self.parts if self.width > _LONG else (self.xml,)


def mathml(text: str) -> list[str]:
    """A `<math>` element for each term and for the last line. They need no style sheet and no script."""
    lines = read_lines(text)
    names = {use.text for line in lines for use in line.uses} | {line.name for line in lines[:-1]}
    looks = Counter(map(_name, names))
    # x1 and x_1, or mu and μ, must not look alike.
    symbols = {name: _name(name) if looks[_name(name)] == 1 else _identifier(name) for name in names}
    result = []
    for line in lines:
        stack: list[_Box] = []
        for step in line.written:
            if isinstance(step, Apply):
                stack[-step.arity :] = [_applied(step, stack[-step.arity :])]
            else:
                stack.append(_Box((symbols[step],), width=len(step)) if step in symbols else _number(step))
        box, label = stack[0], ""
        if line is not lines[-1]:
            box, label = _at_least(_CASES, box), symbols[line.name]
        elif box.binding > _RELATION and not line.is_system and "g" not in names:
            label = "<mi>g</mi>"
        first, *rest = (f"{label}{_sign('=')}", *box.parts) if label else box.parts
        # All but the first part stand indented when the line breaks.
        content = f'<mrow style="margin-left:-1em">{first}</mrow>{"".join(rest)}'
        style = f"{_WRAP};padding-left:1em;font-family:{_FONTS}"
        result.append(f'<math displaystyle="true" style="{style}">{content}</math>')
    return result


def _identifier(text: str) -> str:
    if text.isascii() and text.isdigit():
        return f"<mn>{text}</mn>"
    upright = ' mathvariant="normal"' * ("Α" <= text <= "Ω" and len(text) == 1)
    return f"<mi{upright}>{escape(text)}</mi>"


def _name(name: str) -> str:
    """What follows a _ is an index, and so are final digits. A long word before a _ is no symbol."""
    base, *indices = name.split("_")
    if numbered := re.fullmatch(r"(\D+)([0-9]+)", base):
        base, indices = numbered[1], [numbered[2], *indices]
    if not base or "" in indices or (len(base) > 3 and base not in _GREEK and "_" in name):
        return _identifier(name)
    symbol, *lowered = (_identifier(_GREEK.get(part, part)) for part in (base, *indices))
    comma = '<mo lspace="0" rspace="0">,</mo>'
    nudge = "position:relative;top:0.13em;margin-left:-0.06em"  # DejaVu Serif hardly lowers an index
    index = f'<mrow style="{nudge}">{comma.join(lowered)}</mrow>'
    return f"<msub>{symbol}{index}</msub>" if lowered else symbol


def _number(typed: str) -> _Box:
    digits, _, exponent = typed.lower().partition("e")
    digits = ("0" * digits.startswith(".") + digits).removesuffix(".")
    if not exponent:
        return _Box((f"<mn>{digits}</mn>",), width=len(digits))
    power = f"<mn>{exponent.lstrip('+-').lstrip('0') or 0}</mn>"
    power = f"<mrow><mo>−</mo>{power}</mrow>" if exponent.startswith("-") else power
    ten = f"<msup><mn>10</mn>{power}</msup>"
    if digits == "1":
        return _Box((ten,), _POWER, 3)
    return _Box((f"<mrow><mn>{digits}</mn>{_sign('×')}{ten}</mrow>",), _PRODUCT, len(digits) + 5)


def _sign(sign: str) -> str:
    spacing = ' lspace="0.12em" rspace="0.12em"' * (sign in "*×/")
    return f'<mo form="infix"{spacing}>{escape(_SIGNS.get(sign, sign))}</mo>'


def _fenced(box: _Box, fences: str = "()", before: str = "") -> _Box:
    """Around a long row they go with its first and last part, and a strut gives them their height."""
    stretchy = "true" if box.storeys > 1 else "false"
    left, right = (
        f'<mo form="{form}" stretchy="{stretchy}" lspace="0" rspace="0">{fence}</mo>'
        for form, fence in zip(("prefix", "postfix"), fences, strict=True)
    )
    first, *rest = box.pieces
    if rest:
        strut = '<mpadded height="1.3em" depth="0.8em"><mn></mn></mpadded>' * (box.storeys > 1)
        left, right = f"<mrow>{left}{strut}</mrow>", f"<mrow>{strut}{right}</mrow>"
        return _Box(
            (f"<mrow>{before}{left}{first}</mrow>", *rest[:-1], f"<mrow>{rest[-1]}{right}</mrow>"),
            _ATOM,
            box.width + 2,
            box.storeys,
        )
    whole = f"<mrow>{left}{first}{right}</mrow>"
    return _Box((f"<mrow>{before}{whole}</mrow>" if before else whole,), _ATOM, box.width + 2, box.storeys)


def _at_least(binding: int, box: _Box) -> _Box:
    return box if box.binding >= binding else _fenced(box)


def _signed(sign: str, box: _Box) -> tuple[str, ...]:
    first, *rest = box.pieces
    return f"<mrow>{sign}{first}</mrow>", *rest


def _row(binding: int, first: _Box, *rest: tuple[str, _Box]) -> _Box:
    """Operands with signs between them. A line breaks before a sign, and within an operand if it is long."""
    parts = first.parts if first.binding == binding else first.pieces
    parts += tuple(part for sign, box in rest for part in _signed(_sign(sign), box))
    boxes = [first, *(box for _, box in rest)]
    return _Box(parts, binding, sum(box.width + 1 for box in boxes) - 1, max(box.storeys for box in boxes))


def _applied(step: Apply, operands: list[_Box]) -> _Box:
    first, last = operands[0], operands[-1]
    if step.signs:
        first, *rest = (_at_least(_SUM, box) for box in operands)
        return _row(_RELATION, first, *zip(step.signs, rest, strict=True))
    match step.name:
        case "+" | "-":
            return _row(_SUM, _at_least(_SUM, first), (step.name, _at_least(_PRODUCT, last)))
        case "*":
            binding = _SIGNED if first.binding == _SIGNED else _PRODUCT
            return _row(binding, _at_least(_SIGNED, first), ("*", _at_least(_PRODUCT, last)))
        case "negate":
            inner = _at_least(_PRODUCT, first)
            return _Box(_signed('<mo form="prefix">−</mo>', inner), _SIGNED, inner.width + 1, inner.storeys)
        case "/":
            return _fraction(first, last)
        case "^":
            return _power(_at_least(_ATOM, first), last)
        case "sqrt" | "cbrt":
            under = f'<mrow style="padding:0.05em 0 0 0.15em">{first.xml}</mrow>'
            xml = f"<msqrt>{under}</msqrt>" if step.name == "sqrt" else f"<mroot>{under}<mn>3</mn></mroot>"
            return _Box((xml,), _POWER, first.width + 2, max(first.storeys, 2))
        case "where":
            return _cases(*operands)
        case "abs" | "floor" | "ceil":
            return _fenced(first, _FENCES[step.name])
    return _call(step.name, operands)


def _call(name: str, arguments: list[_Box]) -> _Box:
    parts: list[str] = []
    for box in arguments:
        if parts:
            parts[-1] = f'<mrow>{parts[-1]}<mo form="infix">,</mo></mrow>'
        parts += box.pieces
    width, storeys = sum(box.width + 1 for box in arguments), max(box.storeys for box in arguments)
    call = _fenced(_Box(tuple(parts), _ATOM, width, storeys), before=_FUNCTIONS.get(name, f"<mi>{name}</mi>"))
    return call._replace(width=call.width + len(name))


def _power(base: _Box, exponent: _Box) -> _Box:
    raised = exponent.slashed or exponent.xml
    if base.xml.startswith("<msub>"):
        xml = f"<msubsup>{base.xml.removeprefix('<msub>').removesuffix('</msub>')}{raised}</msubsup>"
    elif len(base.pieces) > 1:  # on the closing bracket, wherever the line breaks
        parts = (*base.parts[:-1], f"<msup>{base.parts[-1]}{raised}</msup>")
        return base._replace(parts=parts, binding=_POWER)
    else:
        xml = f"<msup>{base.xml}{raised}</msup>"
    return _Box((xml,), _POWER, base.width + exponent.width, base.storeys + exponent.storeys - 1)


def _fraction(above: _Box, below: _Box) -> _Box:
    storeys = above.storeys + below.storeys
    if storeys > _MOST_STOREYS:
        binding = _SIGNED if above.binding == _SIGNED else _PRODUCT
        return _row(binding, _at_least(_SIGNED, above), ("/", _at_least(_POWER, below)))
    # Where fractions are stacked, a longer bar shows which is the main one.
    padding = ' style="padding:0 0.3em"' * (_FRACTION in (above.binding, below.binding))
    xml = f"<mfrac><mrow{padding}>{above.xml}</mrow><mrow{padding}>{below.xml}</mrow></mfrac>"
    is_simple = storeys == 2 and above.binding == below.binding == _ATOM
    slashed = f'<mrow>{above.xml}<mo lspace="0" rspace="0">/</mo>{below.xml}</mrow>' * is_simple
    return _Box((xml,), _FRACTION, max(above.width, below.width), storeys, slashed)


def _cases(condition: _Box, then: _Box, otherwise: _Box) -> _Box:
    """It has no closing brace, so it is bracketed before or after any sign."""
    if condition.binding > _RELATION:
        condition = _row(_RELATION, _at_least(_SUM, condition), ("!=", _number("0")))
    rows = ((then, f"<mtext>if&#160;</mtext>{condition.xml}"), (otherwise, "<mtext>otherwise</mtext>"))
    cell = '<mtd style="text-align:left;text-align:-webkit-left;padding:0.15em 0.3em">'
    table = "".join(f"<mtr>{cell}{box.xml}</mtd>{cell}{words}</mtd></mtr>" for box, words in rows)
    xml = f'<mrow><mo stretchy="true">{{</mo><mtable displaystyle="true">{table}</mtable></mrow>'
    width = max(then.width, otherwise.width) + max(condition.width + 3, 9)
    return _Box((xml,), _CASES, width, then.storeys + otherwise.storeys)
