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
_LONG = 14  # characters, from which a row may wrap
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
        style = f' style="{_WRAP}"' * (self.width > _LONG)
        return f"<mrow{style}>{''.join(self.parts)}</mrow>"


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
        box = stack[0]
        if line is not lines[-1]:
            box = _equation(symbols[line.name], _at_least(_CASES, box))
        elif box.binding > _RELATION and "g" not in names:
            box = _equation("<mi>g</mi>", box)
        style = f"{_WRAP};font-family:{_FONTS}"
        result.append(f'<math displaystyle="true" style="{style}">{"".join(box.parts)}</math>')
    return result


def _equation(symbol: str, box: _Box) -> _Box:
    return box._replace(parts=(f"<mrow>{symbol}{_sign('=')}</mrow>", *box.parts))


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
    return f"<msub>{symbol}<mrow>{comma.join(lowered)}</mrow></msub>" if lowered else symbol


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
    """Around one storey they keep their size, and go with the first and last part if the line breaks."""
    stretchy = "true" if box.storeys > 1 else "false"
    left, right = (
        f'<mo form="{form}" stretchy="{stretchy}" lspace="0" rspace="0">{fence}</mo>'
        for form, fence in zip(("prefix", "postfix"), fences, strict=True)
    )
    if box.storeys > 1 or box.width <= _LONG or len(box.parts) == 1:
        whole = f"<mrow>{left}{box.xml}{right}</mrow>"
        return _Box(
            (f"<mrow>{before}{whole}</mrow>" if before else whole,), _ATOM, box.width + 2, box.storeys
        )
    first, *middle, last = box.parts
    parts = (f"<mrow>{before}{left}{first}</mrow>", *middle, f"<mrow>{last}{right}</mrow>")
    return _Box(parts, _ATOM, box.width + 2)


def _at_least(binding: int, box: _Box) -> _Box:
    return box if box.binding >= binding else _fenced(box)


def _row(binding: int, first: _Box, *rest: tuple[str, _Box]) -> _Box:
    """Operands with signs between them. A line breaks before a sign, and the loosest ones first."""
    parts = first.parts if first.binding == binding else (first.xml,)
    parts += tuple(f"<mrow>{_sign(sign)}{box.xml}</mrow>" for sign, box in rest)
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
            return _Box((f"<mrow><mo>−</mo>{inner.xml}</mrow>",), _SIGNED, inner.width + 1, inner.storeys)
        case "/":
            return _fraction(first, last)
        case "^":
            base = _at_least(_ATOM, first)
            xml = f"<msup>{base.xml}{last.slashed or last.xml}</msup>"
            return _Box((xml,), _POWER, base.width + last.width, base.storeys + last.storeys - 1)
        case "sqrt" | "cbrt":
            xml = (
                f"<msqrt>{first.xml}</msqrt>"
                if step.name == "sqrt"
                else f"<mroot>{first.xml}<mn>3</mn></mroot>"
            )
            return _Box((xml,), _POWER, first.width + 2, max(first.storeys, 2))
        case "where":
            return _cases(*operands)
        case "abs" | "floor" | "ceil":
            return _fenced(first, _FENCES[step.name])
    parts = (*(f'<mrow>{box.xml}<mo form="infix">,</mo></mrow>' for box in operands[:-1]), last.xml)
    inside = _Box(parts, _ATOM, sum(box.width + 1 for box in operands), max(box.storeys for box in operands))
    call = _fenced(
        first if len(operands) == 1 else inside, before=_FUNCTIONS.get(step.name, f"<mi>{step.name}</mi>")
    )
    return call._replace(width=call.width + len(step.name))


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
    xml = f'<mrow><mo stretchy="true">{{</mo><mtable>{table}</mtable></mrow>'
    width = max(then.width, otherwise.width) + max(condition.width + 3, 9)
    return _Box((xml,), _CASES, width, then.storeys + otherwise.storeys)
