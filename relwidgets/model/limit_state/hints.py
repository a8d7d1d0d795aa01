"""What to tell someone whose formula cannot be read.

Following a hint must keep what the writer meant. So no name is guessed from its look, and a sign
that has no known meaning is named, but its removal is never advised.
"""

import re
import unicodedata

from .operations import FUNCTIONS, JOINTS

NUMBERS = "Write a number with a decimal point and no mark between its thousands, as in 1.5 or 8500."
MODES = "Give each mode a line of its own, as in bending = MR - M, and name them all on the last line."
SYSTEM = (
    "Let series(…) or parallel(…) stand alone, or inside another. For the least of some numbers, write min."
)
_MARGIN = "one expression that is negative at failure, such as resistance - load"
_ONE_A_LINE = "A term has one name, one = and a line of its own."
_LOGARITHM = "Write ln for the natural logarithm, or log10 for that to base 10, which is a spreadsheet's LOG."
_LOGIC = "Join conditions as in (a < b)*(c < d) for both, or max(a < b, c < d) for either."
_CHOICE = "Write a choice as where(condition, value if true, value if false)."
_QUANTILE = "For the standard normal's, write Phi_inv(p)."
_PLAIN = "Say the same with numbers, names, functions and + - * / ^."

_FOR_SIGNS = {
    ",": NUMBERS,
    "'": NUMBERS,
    "’": NUMBERS,
    ";": "Put commas between a function's arguments, and write decimals with a point, as in max(0.9*R, 4).",
    ".": "A point belongs inside a number. Write a function by its bare name, and a product with *.",
    "%": "For a percentage, write the fraction: 90% is 0.9, and x% is (x/100).",
    "‰": "Write the fraction: 3.5‰ is 0.0035.",
    "°": "Angles are in radians. Write 30° as radians(30), or as (30*pi/180).",
    "√": "Write sqrt(…), with brackets around all that is under the root.",
    "∛": "Write cbrt(…), with brackets around all that is under the root.",
    "|": f"Write |x| as abs(x). {_LOGIC}",
    "&": _LOGIC,
    "?": _CHOICE,
    ":": "To divide, write /.",
    "//": "To divide, write one /. For the whole part of a quotient, write floor(a/b).",
    "=<": "Write <=.",
    "=>": "Write >=.",
    "<>": "Write !=.",
    "⁻": "Write a power with ^, as in x^(-1).",
    "#": "A comment begins with a space and a #. A name has letters, digits and _ only.",
    "±": "Give the spread with the variable's distribution, not in the formula.",
    **dict.fromkeys("[]{}", "To group terms, use round brackets. Give each variable a name of its own."),
}
# Other languages' names, in lower case, for what can be said here in another way.
_FOR_FUNCTIONS = {
    "log": _LOGARITHM,
    "lg": "For the logarithm to base 10, write log10.",
    "sqr": "For a square root write 'sqrt', and for a square x^2.",
    "phi": "The standard normal distribution function is Phi, and its density is exp(-x^2/2)/sqrt(2*pi).",
    "sgn": "Write sign.",
    "tg": "Write tan.",
    "arctg": "Write atan.",
    "pi": "Write pi without brackets. To multiply by it, write pi*(…).",
    **dict.fromkeys(("cot", "ctg"), "Write the cotangent as (1/tan(x))."),
    **dict.fromkeys(("pow", "power"), "Write a power as (a)^(b)."),
    **dict.fromkeys(("if", "iif", "ifelse"), _CHOICE),
    **dict.fromkeys(("and", "or"), _LOGIC),
    **dict.fromkeys(("minimum", "fmin"), "Write min."),
    **dict.fromkeys(("maximum", "fmax"), "Write max."),
    **dict.fromkeys(("normcdf", "normsdist", "pnorm", "ndtr"), "For the standard normal's, write Phi(x)."),
    **dict.fromkeys(("norminv", "normsinv", "qnorm", "ndtri"), _QUANTILE),
}
_FOR_FUNCTIONS["φ"] = _FOR_FUNCTIONS["phi"]
_FOR_WORDS = {"and": _LOGIC, "or": _LOGIC, "if": _CHOICE, "else": _CHOICE}


def for_sign(sign: str, before: str, after: str) -> str:
    """`before` and `after` are the text of its term, or of the last line, on either side of it."""
    if sign == "=":
        return _for_equals(before.strip(), after.strip())
    if sign in ",;" and re.match(r"\s*[^\W\d]\w*\s*=(?!=)", after):
        return _ONE_A_LINE
    if sign == ";" and before.count("(") == before.count(")") and not re.match(r"\d", after):
        return "Put each term, and the limit state, on a line of its own."
    if sign == ":" and before.strip().isidentifier():
        return f"To name a term or a mode, begin its line with name =. {_FOR_SIGNS[sign]}"
    if unicodedata.category(sign[0]) == "Pd":
        return "For a minus, write -."
    if unicodedata.category(sign[0]) in ("Cc", "Cf"):
        return "It is invisible: type that part again."
    return _FOR_SIGNS.get(sign, _PLAIN)


def _for_equals(before: str, after: str) -> str:
    if not before:
        return "Leave out the = in front."
    if after == "0" and not re.match(r"(?!g\b)\w+\s*=", before):
        return "Leave out the = 0: failure is where the rest is at or below zero."
    return f"{_ONE_A_LINE} The limit state is {_MARGIN}."


def for_last_line(name: str, *, is_alone: bool, is_signed: bool) -> str:
    """For a formula that ends in the term `name`. Its right-hand side alone is seldom what was meant."""
    mend = f"End with {_MARGIN}; or join modes by series(…) or parallel(…)."
    if is_alone:
        mend = f"In place of an equation, write {_MARGIN}; after a term, add a line that uses it."
    if name in ("G", "z", "Z"):
        mend = f"If {name} is the limit state, with failure at {name} <= 0, call it g. {mend}"
    if is_signed:
        mend += " A line with a sign in front continues the term, unless you write g = before it."
    return mend


def for_function(name: str, after: str) -> str:
    """`after` is the rest of its line, from the bracket on."""
    if re.match(r"\([^()]*\)\s*=(?!=)", after):
        label = "Write only g = before the right-hand side; failure is g <= 0."
        return label if name in ("g", "G", "z", "Z") else "Name a term without brackets, as in M = q*L^2/8."
    if name.lower() in _FOR_FUNCTIONS:
        return _FOR_FUNCTIONS[name.lower()]
    if name.lower() in FUNCTIONS | JOINTS:
        return f"Write {name.lower()}, in lower case."
    return "If it is a variable that multiplies the bracket, write * after it."


def for_arguments(name: str, inside: str, *, too_many: bool) -> str:
    """For a function with the wrong number of arguments, which are `inside` its brackets."""
    if name in ("log", "ln"):
        return f"For the base b, write (ln(x)/ln(b)). {NUMBERS}"
    if too_many:
        return NUMBERS if re.search("[0-9],[0-9]", inside) else "Check its brackets and commas."
    return "Separate them with commas."


def for_name(name: str) -> str:
    """For a word with a character that no name may have, such as a raised or lowered digit."""
    if raised := re.search("[⁰¹²³⁴-⁹]+", name):
        power = unicodedata.normalize("NFKC", raised[0][:9])
        return f"Write a power with ^, as in x^{power}."
    if re.search("[₀-₉]", name):
        return "Write an index on the line, as in x1."
    return "Write a fraction in brackets, as in (1/2), and a name with letters, digits and _ only."


def for_gap(left: str, right: str) -> str:
    """For two values side by side."""
    if right[0].isnumeric() and not right[0].isascii():
        return for_name(right)
    if left[-1].isdigit() and not left.isidentifier() and re.match(r"[0-9.]|_[0-9]|[dDeE][0-9]*$", right):
        return "Write one number as in 8500, 1.5 or 2e-3, and put an operator between two values."
    if right.lower() in _FOR_WORDS:
        return _FOR_WORDS[right.lower()]
    if left.lower() in FUNCTIONS:
        return "Put a function's argument in brackets."
    if re.fullmatch("[xXхХ][0-9]*", right):
        return "To multiply, write *, also in place of a letter x that stands for times."
    return "To multiply, write *. Units do not belong in a formula."


def for_missing_variable(name: str) -> str | None:
    """For a name that is no variable, but well known as something else."""
    if name == "e":
        return "For Euler's number, write exp(1), and for its powers exp(x). Or add e to the variables."
    if name.lower() in ("pi", "π"):
        return "For the number π, write pi."
    return None
