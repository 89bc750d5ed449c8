"""A build is reproducible, and safe to run again or to stop."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import tacbook
from support.files import ROOT, contents, differing_files, write
from support.programs import COMMAND, run
from support.reports import Report
from tacbook.publish.documents import building
from tacbook.records.provenance import requirements

TEXT_2008 = (ROOT / "params" / "2008.yml").read_text("utf-8")


@pytest.fixture
def previous(report_of):
    """A copy of the 2008 build in out/."""
    return contents(shutil.copytree(report_of("2008").folder, "out"))


@pytest.mark.slow
def test_the_same_bytes_in_another_folder_time_zone_and_jupyter_set_up(report_of):
    write('{"argv": ["false"], "language": "python"}', "jupyter/kernels/python3/kernel.json")
    write("raise SystemExit('start-up file')", "ipython/profile_default/startup/stop.py")
    write("lines.linewidth: 9\nfont.size: 30", "matplotlibrc")
    settings = {
        "TZ": "Pacific/Kiritimati",
        "JUPYTER_PATH": str(Path("jupyter").resolve()),
        "IPYTHONDIR": str(Path("ipython").resolve()),
        "MATPLOTLIBRC": str(Path("matplotlibrc").resolve()),
        "SOURCE_DATE_EPOCH": "1",
        "PYTHONHASHSEED": "7",
    }
    result = run("build", "2008", env={**os.environ, **settings})
    assert result.returncode == 0, result.stderr
    assert "Running the notebooks" in result.stderr
    assert differing_files("_build/2008", report_of("2008").folder) == []
    saved = Path("_build/2008/results.json").read_bytes()
    assert saved.decode() == run("calc", "2008", "--json").stdout


@pytest.mark.slow
@pytest.mark.parametrize("cores", [1, 3])
def test_the_same_bytes_however_the_notebooks_are_shared_out(report_of, monkeypatch, cores):
    usual = report_of("example").folder
    monkeypatch.setattr(building, "_CORES", cores)
    assert differing_files(tacbook.build("example"), usual) == []


@pytest.mark.slow
def test_a_changed_input_shows_in_the_next_build(previous):
    text = TEXT_2008.replace("260685", "2000000").replace("status: final", "")
    result = run("build", write(text), "--out", "out")
    report = Report("out")
    for shown in (report.pdf_pages[0], report.html_text("index")):
        assert "222 514 t" in shown  # 0.1112572 × 2 000 000
        assert "the published figure is 90 776 t" in shown
    assert "the published figure is 90 776 t" in result.stderr
    assert all("DRAFT" in page for page in report.pdf_pages)
    assert all(page.select_one(".bd-header-announcement") for page in report.pages.values())


def build_with_cell(cell):
    """Builds 2008 in a copy of the checkout whose notebook has this cell."""
    for name in ("src", "book", "notebooks", "params"):
        shutil.copytree(ROOT / name, Path("checkout", name))
    for name in ("_config.yml", "NOTICE"):
        shutil.copy(ROOT / name, "checkout")
    notebook = Path("checkout/notebooks/omp08.py")
    write(notebook.read_text("utf-8").replace("chapter.comments()", cell), notebook)
    return run("build", "2008", "--out", "out", env={**os.environ, "PYTHONPATH": "checkout/src"})


@pytest.mark.slow
def test_a_notebook_may_print_and_import_what_the_build_leaves_out():
    result = build_with_cell("import requests; print(requests.codes.not_found, 'printed')")
    assert result.returncode == 0, result.stderr
    assert "404 printed" in Report("out").html_text("omp08")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cell", "message"),
    [("1 / 0", "ZeroDivisionError"), ("import sys; sys.exit(0)", "stopped early")],
)
def test_a_failed_notebook_leaves_the_previous_build(previous, cell, message):
    result = build_with_cell(cell)
    assert result.returncode == 1
    assert message in result.stderr
    assert contents("out") == previous


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("stop", "stage"), [(signal.SIGINT, "[1/"), (signal.SIGTERM, "[2/")])
def test_an_interrupt_leaves_the_previous_build(previous, stop, stage):
    Path("scratch").mkdir()
    with subprocess.Popen(
        [*COMMAND, "build", "2021", "--out", "out"],
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # even in a background job
        env={**os.environ, "TMPDIR": str(Path("scratch").resolve())},
    ) as process:
        assert any(line.startswith(stage) for line in process.stderr)
        process.send_signal(stop)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode != 0
    assert contents("out") == previous


@pytest.mark.slow
def test_installed_from_a_wheel_it_works_in_an_empty_folder(report_of):
    wheels = Path("wheels").resolve()
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-twheel", "-d", wheels], cwd=ROOT)
    subprocess.run([sys.executable, "-m", "venv", "clean"], check=True)
    scripts = Path("clean", "Scripts" if os.name == "nt" else "bin").resolve()
    pins = write(requirements(), "pins.txt")  # the same versions give the same bytes
    uv = shutil.which("uv", path=Path(sys.executable).parent) or shutil.which("uv")
    install = [uv, "pip", "install", "--python", "clean"] if uv else [scripts / "pip", "install"]
    subprocess.run([*install, "-q", "--constraint", pins, *wheels.iterdir()], check=True)
    Path("empty").mkdir()
    close_stdin = {} if os.name == "nt" else {"preexec_fn": lambda: os.close(0)}
    subprocess.run([scripts / "tacbook", "build", "2008"], cwd="empty", check=True, **close_stdin)
    assert contents("empty/_build/2008") == contents(report_of("2008").folder)


def test_calculating_loads_none_of_the_books_toolchain():
    script = "import sys, tacbook; tacbook.calculate('2008').to_json(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").split()
    assert not {"numpy", "pandas", "matplotlib", "sphinx", "papermill", "typst", "scipy"} & set(
        loaded
    )
