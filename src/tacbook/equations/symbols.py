"""Making and checking symbols, in the small part of TeX that every form of the report can set."""

import re
from collections.abc import Iterator

from tacbook.errors import quoted

LONGEST_SYMBOL = 200
_MOST_NESTING = 8

_GREEK = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi "
    "pi rho sigma tau upsilon phi varphi chi psi omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK = frozenset(_GREEK.split())
_SIGNS = "prime ast star infty cdot times pm le leq ge geq ell dagger circ max min ln log exp to"
_PLAIN = GREEK | {*_SIGNS.split(), "_", "%", ",", ";", " "}
_ACCENTS = "bar hat tilde dot ddot vec check overline underline widehat widetilde sqrt"
_FONTS = "mathrm mathit mathbf mathcal mathsf mathbb boldsymbol"
_ARGUMENTS = {**dict.fromkeys((*_ACCENTS.split(), *_FONTS.split()), 1), "frac": 2}
_TEXTS = ("text", "textrm", "textit", "textbf", "operatorname")
_CHARACTER = re.compile(r"[A-Za-z0-9Α-ΡΣ-Ωα-ω+\-=.,/*()<>:]")
_WORD = r"[^\W_]|[ .,+\-/():]"
_PIECE = re.compile(rf"\\(?:{'|'.join(_TEXTS)})\s*\{{[^{{}}]*\}}|\\[A-Za-z]+|\\.|\S", re.DOTALL)


def are_plain_words(words: str) -> bool:
    """Whether the words have only letters, digits, spaces and punctuation that is safe in TeX."""
    return bool(re.fullmatch(rf"(?:{_WORD}|['’])+", words))


def as_text(words: str) -> str:
    """Words for inside a formula, less any character that could be taken for markup."""
    kept = "".join(c if re.fullmatch(f"{_WORD}|’", c) else " " for c in words.replace("'", "’"))
    return rf"\text{{{re.sub('-{2,}', '-', kept)}}}"


def default_symbol(name: str) -> str:
    """The TeX for a name that is given no symbol of its own."""
    if name in GREEK:
        return rf"\{name}"
    if not all(_CHARACTER.fullmatch(letter) or letter == "_" for letter in name):
        return as_text(name)
    if len(name) == 1 and name != "_":
        return name
    return r"\mathit{" + name.replace("_", r"\_") + "}"


def is_word(tex: str) -> bool:
    """Whether a symbol is spelt out as a word, so that a product with it needs a sign."""
    return tex.lstrip("{").startswith((r"\mathit{", r"\text{"))


def outer_level(tex: str) -> str:
    """The TeX with each group in braces or round brackets replaced by a null character."""
    previous = ""
    while previous != tex:
        previous = tex
        tex = re.sub(r"\{[^{}]*\}|\([^()]*\)", "\0", tex)
    return tex


def with_subscript(tex: str, subscript: str) -> str:
    """A symbol with a subscript, which takes the place of any # and otherwise follows it."""
    if "#" in tex:
        return re.sub("(?<=[_^])#", "{#}", tex).replace("#", subscript)
    has_one = "_" in outer_level(tex).replace(r"\_", "")
    return f"{{{tex}}}_{{{subscript}}}" if has_one else f"{tex}_{{{subscript}}}"


def checked_symbol(tex: str, placeholder: bool = False) -> str:
    """The symbol, written so that no other program can misread it. Raises ValueError.

    With ``placeholder`` it may hold #, for a year.
    """
    if len(tex) > LONGEST_SYMBOL:
        raise ValueError(f"it is longer than the limit of {LONGEST_SYMBOL} characters")
    return _Symbol(tex, placeholder).sequence(0)


class _Symbol:
    """Goes through a symbol's TeX piece by piece, checking each and writing it out again."""

    def __init__(self, tex: str, placeholder: bool) -> None:
        self._pieces: Iterator[str] = iter(_PIECE.findall(tex))
        self._placeholder = placeholder

    def sequence(self, depth: int) -> str:
        """Write the pieces up to the brace that closes this group, or up to the end."""
        written = ""
        scripts = ""  # the _ and ^ that the last letter has so far
        for piece in self._pieces:
            if piece == "}":
                if not depth:
                    raise ValueError("it has a } that was never opened")
                break
            if piece in ("'", "_", "^") and not written:
                raise ValueError(f"it has nothing before {piece}")
            if piece == "'":
                written += "′"
                scripts = ""
            elif piece in ("_", "^"):
                if piece in scripts:
                    raise ValueError(f"it has two of {piece} on one letter; group them with braces")
                written += piece + self._argument(depth)
                scripts += piece
            else:
                atom = self._atom(piece, depth)
                scripts = ""
                is_joined = re.search(r"\\[A-Za-z]+$", written) and re.match("[^\\W_]|#", atom)
                written += f" {atom}" if is_joined else atom
        else:
            if depth:
                raise ValueError("it has a { that is never closed")
        if not re.sub(r"\\[,; ]", "", written):
            raise ValueError("it has a part with nothing in it")
        return written

    def _argument(self, depth: int) -> str:
        """Write, in braces, what follows a _, a ^ or a command."""
        piece = next(self._pieces, "}")
        if piece in ("}", "_", "^", "'") or piece in (r"\,", r"\;", "\\ "):
            raise ValueError("something is missing after a _, a ^ or a command")
        if piece == "{":
            return self._atom(piece, depth)
        return "{" + self._atom(piece, depth + 1) + "}"

    def _atom(self, piece: str, depth: int) -> str:
        """Write one character, group or command, with any arguments that it takes."""
        if depth > _MOST_NESTING:
            raise ValueError(f"it is nested deeper than the limit of {_MOST_NESTING} levels")
        if piece == "{":
            return f"{{{self.sequence(depth + 1)}}}"
        if piece in ("<", ">"):  # in braces, so that neither can be part of an HTML tag
            return f"{{{piece}}}"
        if _CHARACTER.fullmatch(piece) or (piece == "#" and self._placeholder):
            return piece
        command, _, words = piece[1:].removesuffix("}").partition("{")
        if not piece.startswith("\\") or not command:
            raise ValueError(f"it has the character {quoted(piece)}")
        if command.strip() in _TEXTS:
            if not are_plain_words(words.replace(r"\_", " ")) or not words.strip(r" \_"):
                raise ValueError(f"expected only letters and digits in {quoted(piece)}")
            return r"\_".join(map(as_text, words.split(r"\_")))
        if command in _ARGUMENTS:
            return piece + "".join(self._argument(depth) for _ in range(_ARGUMENTS[command]))
        if command not in _PLAIN:
            raise ValueError(f"the command {quoted(piece)} is not among those for symbols")
        return r"\;" if command == " " else piece
