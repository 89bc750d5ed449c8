"""The software that made a record: tacbook's own source, and the versions of all that it needs."""

import base64
import hashlib
import io
import platform
import re
import zipfile
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tacbook.base import resources, rscript
from tacbook.base.litter import is_litter
from tacbook.version import __version__

WHEEL_NAME = f"tacbook-{__version__}-py3-none-any.whl"
_QUOTED_PARAMS = ("params/hake-surveys-1985-2018.csv",)
_R_PIN = re.compile(r"^([A-Za-z][A-Za-z0-9.]*)==([0-9.-]+)$", re.MULTILINE)
_WHEEL = "Wheel-Version: 1.0\nGenerator: tacbook\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def system() -> str:
    return f"{platform.system()} {platform.machine()}"


def requirements() -> str:
    """Every package that tacbook needs, directly or not, pinned as it is installed."""
    versions: dict[str, str] = {}
    seen = set()
    waiting = [("tacbook", "")]  # each is a package, with one of its extras or none
    while waiting:
        name, extra = waiting.pop()
        if (name, extra) in seen:
            continue
        seen.add((name, extra))
        distribution = metadata.distribution(name)
        versions[name] = distribution.version
        for needed in map(Requirement, distribution.requires or ()):
            if needed.marker is None or needed.marker.evaluate({"extra": extra}):
                waiting += [(canonicalize_name(needed.name), each) for each in ("", *needed.extras)]
    return "".join(f"{name}=={versions[name]}\n" for name in sorted(versions) if name != "tacbook")


def first_absent(pins: str) -> str:
    """The first line, of those for pip, whose version is not the one installed."""
    for pin in pins.split():
        name, _, version = pin.partition("==")
        try:
            if metadata.version(name) != version:
                return pin
        except (metadata.PackageNotFoundError, ValueError):
            return pin
    return ""


def other_r(pins: str) -> str:
    """How this R differs from that which knitted a report, or nothing if it does not."""
    versions = dict(_R_PIN.findall(pins))
    program = rscript.find_rscript()
    if program is None:
        return "its chapters in R Markdown need R, which was not found"
    installed = rscript.installed_versions(program, versions)
    for name, version in versions.items():
        if installed.get(name) != version:
            here = f"and {installed[name]} is" if name in installed else "which is not"
            return f"its chapters in R Markdown ran with {name} {version}, {here} installed here"
    return ""


def _source_files() -> dict[str, Path]:
    """Each file of the running tacbook, by its name in a wheel."""
    package = resources.PACKAGE
    files = {}
    for kind in ("py", "yml", "csv", "txt"):
        for path in package.rglob(f"*.{kind}"):
            if package / "bundled" not in path.parents and not is_litter(path.name):
                files[f"tacbook/{path.relative_to(package).as_posix()}"] = path
    # Not the rest of params/, where a user may have typed confidential figures.
    for name in resources.bundled_names():
        if name in _QUOTED_PARAMS or not name.startswith("params/"):
            files[f"tacbook/bundled/{name}"] = resources.ROOT / name
    return files


def source_wheel() -> bytes:
    """The running tacbook as a wheel: a zip of its source, which pip can also install."""
    files = {name: path.read_bytes() for name, path in sorted(_source_files().items())}
    info = f"tacbook-{__version__}.dist-info"
    needs = "".join(
        f"Requires-Dist: {each}\n" for each in metadata.requires("tacbook") or () if ";" not in each
    )
    files |= {
        f"{info}/METADATA": (
            f"Metadata-Version: 2.1\nName: tacbook\nVersion: {__version__}\n{needs}"
        ).encode(),
        f"{info}/WHEEL": _WHEEL.encode(),
        f"{info}/entry_points.txt": b"[console_scripts]\ntacbook = tacbook.cli:main\n",
    }
    listing = "".join(
        f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()
    )
    files[f"{info}/RECORD"] = f"{listing}{info}/RECORD,,\n".encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as wheel:  # not compressed, so the same bytes with any zlib
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, on whatever system it is made
            entry.external_attr = 0o100644 << 16  # an ordinary file that anyone may read
            wheel.writestr(entry, data)
    return buffer.getvalue()


def first_change(wheel: Path, running: bytes) -> str:
    """A file that the two wheels do not list alike, if one can be told."""

    def sums(source: Path | io.BytesIO) -> set[tuple[str, int]]:
        with zipfile.ZipFile(source) as archive:
            return {(each.filename, each.CRC) for each in archive.infolist()}

    try:
        changed = {name for name, _ in sums(wheel) ^ sums(io.BytesIO(running))}
    except (OSError, zipfile.BadZipFile):
        return ""
    own = (name.removeprefix("tacbook/bundled/") for name in changed if name.startswith("tacbook/"))
    return min(own, default="")


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
