"""TeX as people type it for MathJax in JupyterLab, put into the forms that pandoc can typeset."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

# A command, one character, or a group in braces.
Token: TypeAlias = "str | list[Token]"

_TOKEN = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[A-Za-z]+\*?|\\.|%[^\n]*|.", re.DOTALL)
_FONTS = {
    r"\rm": r"\mathrm",
    r"\bf": r"\mathbf",
    r"\it": r"\mathit",
    r"\sf": r"\mathsf",
    r"\tt": r"\mathtt",
    r"\cal": r"\mathcal",
    r"\frak": r"\mathfrak",
    r"\scr": r"\mathscr",
    r"\mit": r"\mathit",
}
# Each of these stands between its two operands.
_BETWEEN = {r"\over": r"\frac{%s}{%s}", r"\atop": r"\substack{%s\\%s}"}
_ENVIRONMENTS = {
    r"\eqalign": "aligned",
    r"\displaylines": "gathered",
    r"\cases": "cases",
    r"\matrix": "matrix",
    r"\pmatrix": "pmatrix",
}
_SYNONYMS = {
    **dict.fromkeys((r"\hbox", r"\textnormal", r"\textup", r"\textsc"), r"\text"),
    **dict.fromkeys((r"\cr", r"\newline"), r"\\"),
    **dict.fromkeys((r"\tbinom", r"\dbinom"), r"\binom"),
    **dict.fromkeys((r"\degree", r"\textdegree"), r"^{\circ}"),
    r"\cfrac": r"\dfrac",
    r"\Bbb": r"\mathbb",
    r"\emph": r"\textit",
    r"\mathnormal": r"\mathit",
    r"\hphantom": r"\phantom",
    r"\thinspace": r"\,",
    r"\space": "\\ ",
    r"\surd": r"\sqrt{}",
    r"\AA": r"\text{Å}",
    r"\begin{dcases}": r"\begin{cases}",
    r"\end{dcases}": r"\end{cases}",
}
_SIZES = (
    "tiny",
    "Tiny",
    "scriptsize",
    "footnotesize",
    "small",
    "normalsize",
    "large",
    "Large",
    "LARGE",
    "huge",
    "Huge",
)
# These change only the look. Each goes, with so many of its operands.
_LEFT_OUT = {
    **{rf"\{size}": 0 for size in _SIZES},
    **dict.fromkeys((r"\nonumber", r"\notag", r"\strut", r"\mathstrut", r"\hfill", r"\nobreak"), 0),
    **dict.fromkeys((r"\smash", r"\mathclap", r"\mathllap", r"\mathrlap", r"\llap", r"\rlap"), 0),
    **dict.fromkeys((r"\textcolor", r"\require", r"\vphantom", r"\vspace", r"\href", r"\class"), 1),
}
_RESPELT = {
    r"\\(?:m?kern|hskip|mskip)\s*[-\d.]+\s*[a-z]{2}": r"\\,",
    r"\\bbox(?:\[[^\]]*\])?": "",
    r"\\fbox\{([^{}]*)\}": r"\\boxed{\\text{\1}}",
    r"\\unicode\{x([0-9A-Fa-f]{2,4})\}": lambda code: rf"\text{{{chr(int(code[1], 16))}}}",
    # Such as \def\name#1#2, which has two characters for each operand.
    r"\\def\s*(\\[A-Za-z]+)((?:#\d)*)": lambda match: (
        rf"\newcommand{{{match[1]}}}[{len(match[2]) // 2}]"
    ),
}
_DEFINES = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareMathOperator")
_ONE_FORMULA = re.compile(r"\\begin\{(equation|displaymath)\*?\}(.*)\\end\{\1\*?\}", re.DOTALL)
_ADVICE = {
    r"\ce": r"write a chemical formula as \mathrm{CO_2}",
    r"\root": r"write \sqrt[3]{x}",
    r"\sideset": "write the scripts on an empty group, as {}_a^b",
    r"\textsubscript": r"write _{\text{...}}",
    r"\textsuperscript": r"write ^{\text{...}}",
    r"\eqref": "cite the equation outside the formula, with {eq}`name`",
    r"\ref": "cite the item outside the formula, with {numref}`name`",
}


class TypedFormula(NamedTuple):
    """A formula, with its own number and its label if it states them."""

    tex: str
    tag: str
    label: str


class MathJax:
    """Reads one page's formulas in order, since one may define a command that later ones use."""

    def __init__(self) -> None:
        self._definitions: dict[str, str] = {}
        self._tags: list[str] = []
        self._labels: list[str] = []
        self._is_tagged_by_line = False

    def read(self, tex: str) -> TypedFormula:
        """Rewrite a formula. Its ``tex`` is empty if it does no more than define commands."""
        for pattern, spelling in _RESPELT.items():
            tex = re.sub(pattern, spelling, tex)  # type: ignore[call-overload]
        if whole := _ONE_FORMULA.fullmatch(tex.strip()):
            tex = whole[2]
        self._tags, self._labels = [], []
        self._is_tagged_by_line = len(re.findall(r"\\tag\b", tex)) > 1
        tokens = _grouped(iter(_TOKEN.findall(tex)))
        body = self._written(tokens).strip()
        outside = set(_outside_environments(tokens))
        if "&" in outside:
            body = rf"\begin{{aligned}}{body}\end{{aligned}}"
        elif outside & {r"\\", r"\newline"}:
            body = rf"\begin{{gathered}}{body}\end{{gathered}}"
        if body:
            body = self._with_definitions(body)
        label = self._labels[0] if self._labels else ""
        return TypedFormula(body, "".join(self._tags), label)

    def _with_definitions(self, body: str) -> str:
        """Put before a formula only the definitions that it needs, so that a faulty one is reported
        only where it is used.
        """
        needed = ""
        for name, definition in reversed(self._definitions.items()):
            if name in _TOKEN.findall(needed + body):
                needed = definition + needed
        return needed + body

    def _written(self, tokens: "list[Token]") -> str:
        """The tokens as TeX that pandoc can typeset."""
        for at, token in enumerate(tokens):
            if isinstance(token, str) and token in _BETWEEN:
                sides = self._written(tokens[:at]), self._written(tokens[at + 1 :])
                return _BETWEEN[token] % sides
        rest, pieces = list(tokens), []
        while rest:
            pieces.append(self._take_next(rest))
        return "".join(pieces)

    def _take_next(self, rest: "list[Token]") -> str:
        """Take the first token from ``rest``, with any that it governs, and write them."""
        token = rest.pop(0)
        if isinstance(token, list):
            return f"{{{self._written(token)}}}"
        if token in _FONTS:  # it lasts to the end of its group, cell or line
            governed = []
            while rest and not _ends_a_font(rest[0]):
                governed.append(rest.pop(0))
            return f"{_FONTS[token]}{{{self._written(governed).strip()}}}"
        if token in _ENVIRONMENTS:
            name = _ENVIRONMENTS[token]
            return rf"\begin{{{name}}}{self._take_operand(rest)}\end{{{name}}}"
        if token in _LEFT_OUT:
            for _ in range(_LEFT_OUT[token]):
                self._take_operand(rest)
            return " "
        if token in (r"\tag", r"\tag*"):
            return self._tagged(self._take_operand(rest))
        if token == r"\label":
            self._labels.append(self._take_operand(rest))
            return ""
        if token.removesuffix("*") in _DEFINES:
            self._define(token, rest)
            return ""
        if token.startswith("%"):  # a comment
            return ""
        return _SYNONYMS.get(token, token)

    def _take_operand(self, rest: "list[Token]") -> str:
        while rest and isinstance(rest[0], str) and rest[0].isspace():
            rest.pop(0)
        operand = rest.pop(0) if rest else ""
        return self._written(operand) if isinstance(operand, list) else operand

    def _tagged(self, tag: str) -> str:
        """A formula has one number in the margin, so several each go at the end of their line."""
        if self._is_tagged_by_line:
            return f"\\qquad\\text{{\u00a0\u00a0({tag})}}"  # LibreOffice ignores \qquad
        self._tags.append(tag)
        return ""

    def _define(self, command: str, rest: "list[Token]") -> None:
        name, options = self._take_operand(rest).strip(), ""
        while rest and isinstance(rest[0], str):  # such as [2], for two operands
            options += str(rest.pop(0))
        command = command if command.startswith(r"\Declare") else r"\newcommand"
        self._definitions[name] = (
            f"{command}{{{name}}}{options.strip()}{{{self._take_operand(rest)}}}"
        )


def _grouped(tokens: Iterator[str], is_inner: bool = False) -> "list[Token]":
    """Nest the tokens by their braces. A brace with no partner stays, so that pandoc refuses it."""
    group: list[Token] = []
    for token in tokens:
        if token == "}" and is_inner:
            return group
        group.append(_grouped(tokens, is_inner=True) if token == "{" else token)
    return ["{", *group] if is_inner else group


def _outside_environments(tokens: "list[Token]") -> Iterator[str]:
    depth = 0
    for token in tokens:
        if isinstance(token, list):
            continue
        if token.startswith(r"\begin"):
            depth += 1
        elif token.startswith(r"\end"):
            depth -= 1
        if depth == 0:
            yield token


def _ends_a_font(token: Token) -> bool:
    if isinstance(token, list):
        return False
    return token in ("&", r"\\", r"\cr", r"\right", *_FONTS) or token.startswith(r"\end")


def advice_on(tex: str, unknown_command: str) -> str:
    """What to write in place of a formula that cannot be typeset."""
    if unknown_command in _ADVICE:
        return _ADVICE[unknown_command]
    tokens = _TOKEN.findall(tex)
    if tokens.count("{") != tokens.count("}"):
        return "give each { its }"
    if tokens.count(r"\left") != tokens.count(r"\right"):
        return r"give each \left its \right"
    if unknown_command:
        return rf"check the spelling of {unknown_command}, or define it with \newcommand"
    return "write it with standard LaTeX, and put any words in \\text{...}"
