"""The notebook command, apart from the parsing of its arguments."""

from pathlib import Path

from tacbook.base import resources
from tacbook.base.folders import write_new_files
from tacbook.base.words import listed
from tacbook.cli.file_output import print_or_save
from tacbook.cli.messages import tell
from tacbook.errors import quoted, refused
from tacbook.inputs.spelling import canonical, nearest
from tacbook.rules.definition.sources import built_in_names
from tacbook.years.own_files import CHAPTER_SUFFIXES
from tacbook.years.record import refuse_inside_record


def show_notebook(typed: str | None, out: Path | None) -> None:
    names = [*built_in_names(), "procedure", "study"]
    if typed is None:
        if out is not None:
            raise refused("--out", f"needs a notebook to copy; expected {listed(names, 'or')}")
        print("\n".join(names))
        tell("To start from one: tacbook notebook NAME --out my-chapter.py")
        return
    name = canonical(typed)
    if name not in names:
        guess = nearest(name, names)
        hint = f"did you mean {guess}?" if guess else f"expected {listed(names, 'or')}"
        raise refused("NAME", f"{quoted(typed)} is not a built-in notebook; {hint}")
    content = (resources.NOTEBOOKS / f"{name}.py").read_bytes()
    if out is None:
        print_or_save(content, None, "--out")
        return
    suffix = out.suffix.lower()
    if suffix not in CHAPTER_SUFFIXES:
        raise refused(out, f"expected a name that ends in {listed(CHAPTER_SUFFIXES, 'or')}")
    refuse_inside_record(out)
    write_new_files({out: _converted(content, suffix)}, "name another file with --out")
    print(out)
    where = "in the study" if name == "study" else "in the section of the year file"
    tell(f"To use it, give its path after notebook: {where}.")


def _converted(content: bytes, suffix: str) -> bytes:
    """A built-in notebook in the format that goes with a file's ending."""
    if suffix == ".py":
        return content
    import jupytext  # one of the book's tools, which are slow to load

    notebook = jupytext.reads(content.decode(), "py:percent")
    del notebook.metadata["jupytext"]
    return str(jupytext.writes(notebook, "md:myst" if suffix == ".md" else "ipynb")).encode()
