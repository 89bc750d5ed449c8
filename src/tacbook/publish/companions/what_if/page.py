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

_SCRIPTS = ("numbers", "equations", "checks", "cases", "elements", "plots", "controls", "page")


def what_if_page(results: Results) -> str:
    data = {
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
    folder = resources.BOOK / "what-if"
    functions = "".join(f'  "{name}": {each.javascript},\n' for name, each in PRIMITIVES.items())
    scripts = ((folder / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
    script = "\n".join([f"const FUNCTIONS = {{\n{functions}}};\n", *scripts])
    contents = {
        "year": results.year_name,
        "mark": escape(front_matter.status_mark(results)),
        "inputs": results.year_file.fingerprint[: front_matter.SHORT_FINGERPRINT],
        # With no <, nothing in a user's text can end the element.
        "data": json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c"),
        "style": (folder / "page.css").read_text("utf-8"),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    }
    return filled("what-if/page.html", contents)
