"""A reviewer with a calculator: evaluates printed arithmetic, sharing no code with tacbook."""

import math
import re
import statistics

FUNCTIONS = {"max": max, "min": min, "abs": abs, "exp": math.exp, "ln": math.log, "sqrt": math.sqrt}
FUNCTIONS |= {
    "median": lambda *values: statistics.median(values),
    "sd": lambda *values: statistics.stdev(values),
    "geometric_mean": lambda *values: statistics.geometric_mean(values),
}


def from_text(text):
    for printed, python in (("×", "*"), ("^", "**"), ("≤", "<="), ("≥", ">="), ("≠", "!=")):
        text = text.replace(printed, python)
    return eval(text, {"__builtins__": {}}, FUNCTIONS)


def _group(tex, start):
    """The text inside the braces that open at ``start``, and the position after them."""
    depth = 0
    for position in range(start, len(tex)):
        depth += {"{": 1, "}": -1}.get(tex[position], 0)
        if depth == 0:
            return tex[start + 1 : position], position + 1
    raise ValueError(f"unbalanced braces in {tex}")


def from_tex(tex):
    """Braces do not show on the page, so only a fraction's and an exponent's act as brackets."""
    for printed, plain in (
        (r"\left\lvert", "abs("),
        (r"\right\rvert", ")"),
        (r"\left\{", "("),
        (r"\right\}", ")"),
        (r"\left", ""),
        (r"\right", ""),
        (r"\times", "*"),
        (" = ", " == "),
        (r"\ne", "!="),
        (r"\le", "<="),
        (r"\ge", ">="),
        (r";\ ", ","),
        (r"\text{ and }", " and "),
        ("e^{", "exp^{"),
    ):
        tex = tex.replace(printed, plain)
    tex = re.sub(r"(?<=\d)\\,(?=\d{3})", "", tex)
    while (start := tex.find(r"\frac")) >= 0:
        above, middle = _group(tex, start + 5)
        below, end = _group(tex, middle)
        if tex[end:].startswith("}^"):
            raise ValueError("an unbracketed fraction is raised to a power")
        tex = f"{tex[:start]}(({above})/({below})){tex[end:]}"
    while (start := tex.find(r"\sqrt{")) >= 0:
        inside, end = _group(tex, start + 5)
        tex = f"{tex[:start]}sqrt({inside}){tex[end:]}"
    while (start := tex.find("^{")) >= 0:
        exponent, end = _group(tex, start + 1)
        sign = "" if tex[:start].endswith("exp") else "**"
        tex = f"{tex[:start]}{sign}({exponent}){tex[end:]}"
    return from_text(re.sub(r"[\\{}]", "", tex))


def reaches(value, printed):
    """Whether the value rounds to the printed Decimal, give or take the calculator's own noise."""
    half_step = 0.5 * 10.0 ** printed.as_tuple().exponent
    return abs(value - float(printed)) <= half_step + 1e-11 * abs(value)
