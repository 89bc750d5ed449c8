"""Writing year files, running the command and reading what it built."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from functools import cached_property
from pathlib import Path
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader
from ruamel.yaml import YAML

import tacbook
from tacbook.omps.chapters import chapter_for
from tacbook.publish.r_file import r_file
from tacbook.rules.loading import built_in
from tacbook.rules.rule import whole_rule

BUILT_IN = ("omp08", "omp14", "anchovy2021", "hake2018", "horse_mackerel2014")
ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "tacbook"]
TABLE_KEYS = ("cpue", "surveys", "capensis_share", "series")
INPUTS_2008 = {
    "sardine_biomass_t": 260685,
    "anchovy_biomass_t": 2507501,
    "previous_sardine_tac_t": 162436,
    "previous_anchovy_tac_t": 386942,
}


def load_yaml(path):
    return YAML(typ="safe", pure=True).load(Path(path))


def write(text, name="year.yml"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path


def table_text(rows):
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    lines = [["year", *columns]]
    lines += [[year, *(row.get(column) for column in columns)] for year, row in rows.items()]
    return "".join(",".join("" if c is None else str(c) for c in line) + "\n" for line in lines)


def year_file(procedure, section, year=2008, name="year.yml", **top):
    """A table given as {year: {column: value}} is written beside the year file."""
    section = dict(section)
    for key in TABLE_KEYS:
        table = section.get(key)
        if isinstance(table, dict) and all(isinstance(each, int) for each in table):
            path = Path(name).with_name(f"{Path(name).stem}-{key}.csv")
            section[key] = write(table_text(table), path).name
    content = {"year": year, **top, procedure: section}
    return write(json.dumps(content, indent=2, ensure_ascii=False), name)


def outcome(procedure, section, year=2008):
    """The procedure's part of the results."""
    return tacbook.calculate(year_file(procedure, section, year)).to_dict()["procedures"][procedure]


def steps(procedure, section, year=2008):
    return {step["id"]: step for step in outcome(procedure, section, year)["steps"]}


def every_step(procedure):
    return whole_rule(built_in(procedure)).steps


def chapter(procedure, section, year=2008):
    return chapter_for(tacbook.calculate(year_file(procedure, section, year)), procedure)


def spaced(text):
    return re.sub(r"\s+", " ", text)


def words(passage):
    """A passage as a reader sees it, less the markup."""
    markdown = " ".join(block.markdown() for block in passage.blocks)
    return spaced(re.sub(r"\\(?=\W|_)|\*|\[|\]\(#[\w-]+\)", "", markdown))


def problems(path):
    with pytest.raises(tacbook.InputError) as refusal:
        tacbook.calculate(path)
    return refusal.value.problems


def run(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", stdin=subprocess.DEVNULL, **options
    )


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def differing_files(one, other):
    ours, theirs = contents(one), contents(other)
    return [name for name in {*ours, *theirs} if ours.get(name) != theirs.get(name)]


class Report:
    def __init__(self, folder):
        self.folder = Path(folder).resolve()

    @cached_property
    def results(self):
        return json.loads((self.folder / "results.json").read_bytes())

    @cached_property
    def pdf(self):
        return PdfReader(next(self.folder.glob("*.pdf")))

    @cached_property
    def pdf_pages(self):
        return [spaced(page.extract_text()) for page in self.pdf.pages]

    @cached_property
    def pdf_text(self):
        return " ".join(self.pdf_pages)

    @cached_property
    def pages(self):
        files = (self.folder / "html").glob("*.html")
        pages = {path.stem: BeautifulSoup(path.read_bytes(), "html.parser") for path in files}
        return {name: page for name, page in pages.items() if name != "what-if"}

    def html_text(self, page):
        return spaced(self.pages[page].find("article").get_text())

    @cached_property
    def word(self):
        with zipfile.ZipFile(next(self.folder.glob("*.docx"))) as archive:
            return ElementTree.fromstring(archive.read("word/document.xml"))

    @cached_property
    def word_text(self):
        paragraphs = self.word.findall(".//{*}p")
        return spaced(
            " ".join("".join(t.text or "" for t in p.findall(".//{*}t")) for p in paragraphs)
        )


def libreoffice(files, to, folder):
    """Convert files, and return the results in order. CI must have LibreOffice."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if not program:
        assert not os.environ.get("CI"), "LibreOffice is not installed"
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={Path('libreoffice').resolve().as_uri()}"
    for start in range(0, len(files), 100):
        options = ["--headless", "--convert-to", to, "--outdir", folder]
        subprocess.run(
            [program, profile, *options, *files[start : start + 100]],
            check=True,
            capture_output=True,
        )
    return [Path(folder, f"{Path(file).stem}.{to.partition(':')[0]}") for file in files]


def rscript(*arguments):
    """CI must have R."""
    if not (program := shutil.which("Rscript")):
        assert not os.environ.get("CI"), "R is not installed"
        pytest.skip("R is not installed, so the rule in R is not tested")
    command = [program, "--vanilla", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")


def in_r(results, section, changes):
    """For each set of arguments, the steps by id, or else the reason for the refusal."""
    write(r_file(results), "rule.R")
    typed = ((f"`{k}` = {'NA' if v is None else float(v)}" for k, v in e.items()) for e in changes)
    calls = "".join(f"show({', '.join(each)})\n" for each in typed)
    script = f"""source("rule.R")
        show <- function(...) base::cat(base::tryCatch({{
          steps <- base::unlist(`{section}`(...))
          pairs <- base::paste(base::names(steps), base::sprintf("%.17g", steps), collapse = " ")
          base::paste("=", pairs)
        }}, error = base::conditionMessage), "\\n", sep = "")
        {calls}"""
    done = rscript(write(script, "trials.R"))
    assert (done.returncode, done.stderr) == (0, "")

    def steps_in(words):
        values = (float(each.replace("NA", "nan")) for each in words[1::2])
        return dict(zip(words[::2], values, strict=True))

    lines = done.stdout.splitlines()
    assert len(lines) == len(changes)
    return [steps_in(each.split()[1:]) if each.startswith("= ") else each for each in lines]


def chapter_words(results, section):
    """Gives the words of any of the chapter's calls."""
    made = chapter_for(results, section)
    return lambda call, **options: words(getattr(made, call)(**options))
