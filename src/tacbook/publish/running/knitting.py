"""Running an R Markdown chapter with knitr, in a process of R's that is timed chunk by chunk."""

import os
import shutil
import subprocess
import time
from contextlib import suppress
from pathlib import Path

from tacbook.base import resources, rscript
from tacbook.base.progress import Progress
from tacbook.errors import BuildError, quoted
from tacbook.publish.imported import trees
from tacbook.publish.imported.r_markdown import KnittedChapter
from tacbook.publish.workspace.document import ChapterFile, Document, HouseStyle
from tacbook.publish.workspace.layout import Workspace

_SCRIPT = resources.BOOK / "r" / "knit.R"
# knitr looks for a child document from the folder of the file that it knits.
_COPY = "tacbook-chapter.Rmd"
_SECONDS_TO_START = 300
_SECONDS_BETWEEN_LOOKS = 0.2
_LOG_LINES = 5


class _Run:
    """What R has said so far, in the files of a folder. ``book/r/knit.R`` describes them."""

    def __init__(self, chapter: ChapterFile, folder: Path) -> None:
        self._shown = chapter.shown
        self._source = Path(chapter.file).read_text("utf-8")
        self.folder = folder
        self.log = folder / "log"

    def said(self, kind: str) -> list[list[str]]:
        """The fields of each whole line in one of the files."""
        file = self.folder / kind
        *lines, _ = file.read_text("ascii").split("\n") if file.is_file() else [""]
        return [
            [bytes.fromhex(field).decode(errors="replace") for field in line.split(",")]
            for line in lines
        ]

    def progress(self) -> int:
        """A number that grows whenever R starts or ends a piece of code. It is 0 at first."""
        file = self.folder / "places"
        return file.stat().st_size if file.is_file() else 0

    def last_place(self) -> str:
        places = self.said("places")
        return self.place(*places[-1]) if places else self._shown

    def place(self, label: str, code: str) -> str:
        """How a message names a chunk, or inline code, which has no label."""
        sought = f"\n{code}\n" if label else f" {code}`"
        parts = [self._shown]
        if code and self._source.count(sought) == 1:
            line = self._source.count("\n", 0, self._source.index(sought)) + 1
            parts.append(f"line {line}")
        if label:
            parts.append(f"chunk {quoted(label)}")
        elif code:
            parts.append(f"inline code {quoted(code)}")
        return ", ".join(parts)


def knit(chapter: ChapterFile, work: Workspace, document: Document, progress: Progress) -> None:
    """Run the chapter in the current folder, and write its MyST and the packages that it loaded."""
    program = rscript.require_rscript(chapter.shown)
    run = _Run(chapter, work.sources / f"{chapter.name}.run")
    run.folder.mkdir()
    shutil.copyfile(chapter.file, _COPY)
    paths = (_SCRIPT, _COPY, work.r_values, run.folder, work.root)
    with run.log.open("wb") as log:
        process = subprocess.Popen(
            [str(program), "--no-init-file", *map(str, paths)],
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        _wait(process, run, document.style)
    finally:
        process.kill()  # the build then ends whatever else R has started
        process.wait()
    knitted = run.folder / "knitted.md"
    if failures := run.said("failure"):
        raise _failure(chapter, run.last_place(), document.style, *failures[0])
    if not (run.folder / "packages").is_file():
        ending = run.log.read_text("utf-8", "replace").strip().splitlines()[-_LOG_LINES:]
        raise BuildError("\n    ".join([f"{run.last_place()}: R stopped early", *ending]))

    def warn(words: str) -> None:
        progress(f"warning: {chapter.shown}: {words}")

    for label, code, words in dict.fromkeys(map(tuple, run.said("warnings"))):
        place = run.place(label, code)
        progress(f"warning: {place}: R warned {quoted(words, 300)}, which the report leaves out")
    reader = KnittedChapter(chapter, document, work, Path.cwd(), warn)
    blocks = reader.blocks(knitted.read_text("utf-8", "replace"))
    chapter.imported.write_bytes(trees.as_myst(blocks).encode())
    pins = [f"{name}=={version}" for name, version in run.said("packages")]
    work.loaded_packages(chapter.name).write_text("\n".join(pins), "utf-8")


def _environment() -> dict[str, str]:
    variables = {**os.environ, "LANGUAGE": "en"}
    if os.name != "nt" and " " in variables.get("TMPDIR", ""):
        del variables["TMPDIR"]  # later versions of R refuse to start with a space in it
    return variables


def _wait(process: subprocess.Popen[bytes], run: _Run, style: HouseStyle) -> None:
    """Wait for R to end. Raises BuildError if one chunk takes too long."""
    reached, since = 0, time.monotonic()
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_BETWEEN_LOOKS)
            return
        if run.progress() != reached:
            reached, since = run.progress(), time.monotonic()
        waited = time.monotonic() - since
        if not reached and waited > _SECONDS_TO_START:
            raise BuildError(f"{run.last_place()}: R did not start within {_SECONDS_TO_START} s")
        if reached and style.cell_seconds and waited > style.cell_seconds:
            raise BuildError(
                f"{run.last_place()}: ran past the time limit of {style.cell_seconds} s; to allow "
                f"more, set cell_seconds: {style.where_to_list}"
            )


def _failure(
    chapter: ChapterFile, place: str, style: HouseStyle, kind: str, subject: str, call: str
) -> BuildError:
    """``subject`` is the package or the file that was missing, or else the error's own words."""
    if kind == "package":
        return rscript.missing_package(chapter.shown, subject)
    if kind == "file":
        subject = (
            f"{quoted(subject, 200)} is not among the listed files. A chapter reads only those, by "
            f"their paths from the file that lists them; list this one under files: "
            f"{style.where_to_list}"
        )
    lines = [f"{place}: {subject.strip()}", call]
    return BuildError("\n    ".join(line for line in lines if line))
