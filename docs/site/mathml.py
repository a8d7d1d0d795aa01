"""Turns formulas into MathML as the site is built. Sphinx's own way fetches MathJax from another host."""

import re

from docutils import nodes
from latex2mathml.converter import convert

# A minus after ( or = is a sign, which the converter would space like a subtraction.
SIGN = re.compile(r"(?<=&#x000(?:28|3D);</mo>)<mo(?=>&#x02212;)")


def typeset(node, display):
    return SIGN.sub('<mo form="prefix"', convert(node.astext(), display=display))


def inline(writer, node):
    writer.body.append(typeset(node, "inline"))
    raise nodes.SkipNode


def block(writer, node):
    writer.body.append(f'<div class="formula">{typeset(node, "block")}</div>')
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (inline, None), (block, None))
    return {"parallel_read_safe": True}
