"""The what-if page itself: one HTML file, which loads nothing else."""

import base64
import hashlib
import json

from markupsafe import escape

from tacbook.base import resources
from tacbook.equations.amounts import FEW_DIGITS, SMALL_DIGITS
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.ties import LARGEST_NOISE, TOLERANCE, WIDEST_MARGIN
from tacbook.inputs.checks import ALL_NINES
from tacbook.inputs.tables.columns import MISSING
from tacbook.publish.companions.what_if.sections import exported_section
from tacbook.publish.pages.templates import filled
from tacbook.report import front_matter
from tacbook.rules.calculating.window_lengths import with_nearby_lengths
from tacbook.rules.checks.thresholds import SIZES
from tacbook.years import snapshot
from tacbook.years.results import Results

_FOLDER = resources.BOOK / "what-if"
_SCRIPTS = ("numbers", "equations", "checks", "cases", "elements", "plots", "controls", "page")


def what_if_page(results: Results) -> str:
    script = _script()
    data = json.dumps(_data(results), separators=(",", ":"), allow_nan=False)
    contents = {
        "year": results.year_name,
        "mark": escape(front_matter.status_mark(results)),
        "inputs": results.year_file.fingerprint[: front_matter.SHORT_FINGERPRINT],
        # With no <, nothing in a user's text can end the element.
        "data": data.replace("<", r"\u003c"),
        "style": (_FOLDER / "page.css").read_text("utf-8"),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    }
    return filled("what-if/page.html", contents)


def _script() -> str:
    """The page's JavaScript: the functions that a formula may call, and then the fixed scripts."""
    functions = ""
    for name, function in PRIMITIVES.items():
        functions += f'  "{name}": {function.javascript},\n'
    scripts = [(_FOLDER / f"{name}.js").read_text("utf-8") for name in _SCRIPTS]
    return "\n".join([f"const FUNCTIONS = {{\n{functions}}};\n", *scripts])


def _data(results: Results) -> dict[str, object]:
    """All that the scripts know of the year, and the constants that they share with tacbook."""
    return {
        "file": f"{snapshot.FOLDER}/{snapshot.YEAR_FILE}",
        "missing": sorted(MISSING),
        "tolerance": TOLERANCE,
        "widestMargin": WIDEST_MARGIN,
        "largestNoise": LARGEST_NOISE,
        "small": {"below": FEW_DIGITS, "digits": SMALL_DIGITS},
        "sizes": SIZES._asdict(),
        "allNines": ALL_NINES,
        "sections": [
            exported_section(with_nearby_lengths(each)) for each in results.calculations.values()
        ],
    }
