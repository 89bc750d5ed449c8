"""The manual's commands and Python run as shown, and its lists are complete."""

import os
import re
import shlex
import shutil
import textwrap
from pathlib import Path

import pytest
from typer.main import get_command

import tacbook
from support import ROOT, Report, run, write
from tacbook.cli.commands import app
from tacbook.rules import PROCEDURES

PAGES = {path.name: path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md")}
_BLOCK = re.compile(r"^ *```(\w+)\n(.*?)^ *```", re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [name for name, text in sorted(PAGES.items()) if "```sh" in text])
def test_a_page_runs_from_top_to_bottom(page):
    """A YAML block that starts with a file's name is saved as that file."""
    for language, code in _BLOCK.findall(PAGES[page]):
        if language == "yaml" and code.startswith("# params/"):
            write(code, code.splitlines()[0][2:])
        elif language == "python":
            exec(textwrap.dedent(code), {})
        for line in code.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line.partition(" > ")[0])
            result = run(*arguments)
            assert (program, result.returncode) == ("tacbook", 0), f"{line}\n{result.stderr}"


def test_a_procedure_added_as_the_manual_says_gets_a_report():
    for name in ("src", "book", "notebooks", "params"):
        shutil.copytree(ROOT / name, name)
    shutil.copy(ROOT / "_config.yml", ".")
    (module,) = (
        code for language, code in _BLOCK.findall(PAGES["extending.md"]) if language == "python"
    )
    write(textwrap.dedent(module), "src/tacbook/procedures/round_herring.py")
    registry = Path("src/tacbook/procedures/__init__.py")
    write(registry.read_text().replace("omp08,", "omp08, round_herring,"), registry)
    notebook = Path("notebooks/omp08.py").read_text("utf-8").replace('"omp08"', '"round_herring"')
    notebook = re.sub(r"equations\(.+\)", "parameters_done", notebook).replace(
        "parameters_done", "equations()", 1
    )
    write(notebook.replace("chapter.parameters_done", "pass"), "notebooks/round_herring.py")
    year = write("year: 2030\nround_herring: {biomass_t: 654321}")
    result = run("build", year, env={**os.environ, "PYTHONPATH": "src"})
    assert result.returncode == 0, result.stderr
    assert "65 432 t" in Report("_build/year").pdf_pages[0]


def test_every_command_flag_and_function_is_described():
    def leaves(command, path):
        if not hasattr(command, "commands"):
            yield (
                path,
                [flag for each in command.params for flag in each.opts if flag.startswith("--")],
            )
        for name, inner in getattr(command, "commands", {}).items():
            yield from leaves(inner, f"{path} {name}".strip())

    for command, flags in leaves(get_command(app), ""):
        assert f"| `{command}" in PAGES["commands.md"]
        assert all(flag in PAGES["commands.md"] for flag in flags)
    functions = (name for name in tacbook.__all__ if name[0].islower())
    assert all(
        name in PAGES["commands.md"] and getattr(tacbook, name).__doc__ for name in functions
    )


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_every_parameter_is_listed_with_its_value(procedure):
    section = (
        PAGES["procedures.md"].split(f"### Parameters of {procedure.name}\n")[1].split("###")[0]
    )
    listed = dict(re.findall(r"\| `(\w+?)(?:_k?t)?` \| (\S+) \|", section))
    assert listed == {
        p.id: "undecided" if p.value is None else f"{p.value:.10g}" for p in procedure.parameters
    }


def test_every_link_leads_somewhere():
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for file, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", path.read_text("utf-8")):
            headings = re.findall(
                r"^#+ (.+)", (path.parent / file).read_text("utf-8"), re.MULTILINE
            )
            assert not anchor or anchor in [each.lower().replace(" ", "-") for each in headings]
