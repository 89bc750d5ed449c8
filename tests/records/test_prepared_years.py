"""A year with steps in its record, in the next year and in the other commands."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

import tacbook
from samples.herring import tac
from samples.prepared import NEXT_ROW, PYTHON, STEP, R, append, change, counting, prepared_year
from support.files import contents, load_yaml, write
from support.programs import require_r
from support.reports import chapter_words
from support.years import year_file
from tacbook.base import rscript
from tacbook.cli.differences import print_differences
from tacbook.errors import Place
from tacbook.inputs.files import watching_reads
from tacbook.inputs.forms import Placed
from tacbook.simulation.study.study_files import StudyFiles

# The script multiplies by whatever FACTOR is where it runs.
UNSTEADY = PYTHON.replace("2 *", "float(os.environ.get('FACTOR', 2)) *")


def archived(year, **options):
    tacbook.prepare(year)
    return tacbook.archive(year, **options).path


def verdict(record, **options):
    (only,) = tacbook.verify(record, **options)
    return only.outcome, "\n".join([only.summary, *only.details])


def fingerprint(record):
    return json.loads((record / "data/record.json").read_bytes())["fingerprint"]


def test_a_record_keeps_the_steps_files_and_only_they_count_in_its_fingerprint(quick_records):
    year = prepared_year()
    record = archived(year)
    kept = contents(record / "data/inputs").values()
    for name in ("scale.py", "raw/index.csv", *map(str, Path("2031.prepared").iterdir())):
        assert Path(name).read_bytes() in kept

    log = Path("2031.prepared/scale.py.log").read_bytes()
    tacbook.prepare(year, again=True)
    assert Path("2031.prepared/scale.py.log").read_bytes() != log
    change("2031.prepared/tacbook-prepared.json", '"Python": "3', '"Python": "4')
    assert not tacbook.archive(year).is_new

    fingerprints = {fingerprint(record)}
    for file, more in (("scale.py", "# a comment\n"), ("raw/index.csv", "\n")):
        append(file, more)
        fingerprints.add(fingerprint(archived(year, reason="The same outputs")))
    assert len(fingerprints) == 3


def test_no_route_from_a_record_a_build_or_a_zip_runs_a_step_unasked(quick_records):
    year = prepared_year(script=counting(PYTHON, "tally"), folder="params")
    record = archived(year)
    build = tacbook.build(year)
    zipped = shutil.make_archive("record", "zip", record)
    shutil.copytree(record / "data/inputs", "copied")
    for stored in (record, build, Path("copied")):
        assert tac(stored) == pytest.approx(70_000)
        tacbook.build(stored, "again", trust=True)
        tacbook.archive(stored, "others", trust=True)
        tacbook.diff(stored, year)
        tacbook.new_year(2032, stored, out=f"from-{stored.name}/2032.yml")
    for stored in (record, zipped):
        for options in ({}, {"rebuild": True}, {"trust": True}):
            outcome, words = verdict(stored, **options)
            assert outcome == "verified"
            assert "the stored outputs of scale.py were used" in words
    tacbook.sign_off(record, by="The working group")
    inside = [record / "data", record / "data/inputs/year.yml", build / "inputs/year.yml"]
    for stored in (record, record.parent, build, zipped, "copied", *inside):
        with pytest.raises(tacbook.InputError, match=r"never runs|is a zip file"):
            tacbook.prepare(stored, again=True)
    shutil.copytree("params", record / "data/extra")
    with pytest.raises(tacbook.InputError, match="inside a record"):
        tacbook.prepare(record / "data/extra/2031.yml", again=True)
    assert Path("tally").read_text() == "x"

    outcome, words = verdict(zipped, rebuild=True, trust=True)
    assert (outcome, Path("tally").read_text()) == ("verified", "xx")
    assert "scale.py was run again, and wrote the same bytes" in words


def test_a_watched_build_does_not_wait_on_its_own_temporary_copies(quick_builds):
    """They vanish when it ends, which would start the next build at once."""
    year = prepared_year()
    tacbook.prepare(year)
    seen = []
    with watching_reads(seen.append):
        tacbook.build(year)
    assert Path("2031.prepared/scaled.csv") in seen
    assert [path for path in seen if path.is_absolute() and not path.exists()] == []


@pytest.mark.parametrize(
    ("factor", "expected", "words"),
    [
        ("2.000001", "verified", "no limit moves by more than a millionth"),
        ("2.000004", "differs", "herring limit tac: 70000 in the record, 70000.14 recomputed"),
        ("-2", "differs", "new outputs are refused"),
        ("two", "differs", "ValueError"),
    ],
)
def test_a_rebuild_fails_if_a_limit_moves(quick_records, monkeypatch, factor, expected, words):
    record = archived(prepared_year(script=UNSTEADY))
    before = contents(record)
    monkeypatch.setenv("FACTOR", factor)
    outcome, said = verdict(record, rebuild=True, trust=True)
    assert outcome == expected
    assert words in said
    assert contents(record) == before


def test_a_step_is_not_run_again_without_its_software(quick_records, monkeypatch):
    require_r()
    record = archived(prepared_year(STEP.replace(".py", ".R"), script=R, name="scale.R"))
    assert "scale.R was run again" in verdict(record, rebuild=True, trust=True)[1]
    monkeypatch.setattr(rscript, "find_rscript", lambda: None)
    outcome, words = verdict(record, rebuild=True, trust=True)
    assert outcome == "verified"
    assert "scale.R was not run again, since scale.R needs R" in words


@pytest.mark.parametrize("pattern", ["step-*.scale.py", "step-*.scaled.csv", "herring.surveys.csv"])
def test_a_stored_copy_that_has_been_edited_is_refused(quick_builds, pattern):
    year = prepared_year()
    tacbook.prepare(year)
    build = tacbook.build(year)
    append(next((build / "inputs").glob(pattern)), "\n")
    with pytest.raises(tacbook.InputError, match="prepare the original year file"):
        tacbook.archive(build)


def test_a_record_cannot_name_a_file_that_its_step_does_not_list(quick_builds):
    year = prepared_year()
    tacbook.prepare(year)
    inputs = tacbook.build(year) / "inputs"
    outside = "raw/index.csv/../../../../../../outside"
    for file in (*inputs.glob("run-*.json"), inputs / "tacbook-inputs.json"):
        change(file, '"raw/index.csv":', f'"{outside}":')
    with pytest.raises(tacbook.InputError, match="has not been run"):
        tacbook.calculate(inputs)
    written = tacbook.new_year(2032, inputs, out="next/2032.yml")
    assert sorted(path.name for path in written) == ["2032.yml", "herring.yml", "scale.py"]


def test_raw_files_are_kept_only_by_checksum_unless_asked_for(quick_records):
    script = f"print(open('raw/index.csv').read())\n{PYTHON}"
    year = prepared_year(STEP.replace("reads:", "raw:"), script=script, folder="params")
    record = archived(year)
    logbook = Path("params/raw/index.csv").read_bytes()
    everything = b"".join(contents(record).values())
    assert b"2029,410000" not in everything
    assert hashlib.sha256(logbook).hexdigest().encode() in everything

    outcome, words = verdict(record, rebuild=True, trust=True)
    assert outcome == "verified"
    assert "scale.py was not run again, since it needs raw/index.csv" in words
    write(logbook, "safe/renamed.csv")
    for folder in ("safe", "params"):
        assert "found the very same raw/index.csv" in verdict(record, raw=folder)[1]
        assert "was run again" in verdict(record, rebuild=True, trust=True, raw=folder)[1]
    write(logbook + NEXT_ROW.encode(), "grown/index.csv")
    write(logbook + NEXT_ROW.encode(), "live/raw/index.csv")
    for folder, path in (("grown", "grown/index.csv"), ("live", "live/raw/index.csv")):
        words = verdict(record, raw=folder)[1]
        assert f"'{Path(path)}' differs from the file of that name" in words
        assert "has only the checksum" not in words
    assert "has only the checksum of raw/index.csv" in verdict(record, raw="records")[1]
    with pytest.raises(tacbook.InputError, match="has only the checksum"):
        tacbook.archive(record, "others", with_raw=True)

    whole = tacbook.archive(year, reason="With the logbooks", with_raw=True).path
    assert list(contents(whole / "data/raw").values()) == [logbook]
    assert fingerprint(whole) == fingerprint(record)
    assert "was run again" in verdict(whole, rebuild=True, trust=True)[1]

    text = year.read_text()
    link = "{file: raw/index.csv, column: index, year: Y-1}"
    for slip in (f"{text}document: {{files: [raw]}}\n", text.replace("80000", link)):
        with pytest.raises(tacbook.InputError, match="though it is confidential"):
            tacbook.archive(write(slip, year), reason="A slip")
    append("params/raw/index.csv", "\n")
    with pytest.raises(tacbook.InputError, match=r"raw/index\.csv has changed"):
        tacbook.calculate(year)


@pytest.mark.slow
def test_logbooks_that_a_step_writes_are_warned_of_and_derived_again(
    quick_records, synthetic, monkeypatch
):
    shutil.copy(synthetic / "synthetic-trawls.csv", "all.csv")
    script = """import os
lines = open("all.csv", "rb").readlines()
open("trawls.csv", "wb").writelines(lines[:: int(os.environ.get("EVERY", 1))])
"""
    write(script, "clean.py")
    series = str(synthetic / "synthetic-horse-mackerel.csv")
    section = {"previous_tac_t": 40_000, "trawls": "trawls.csv", "series": series}
    steps = [{"run": "clean.py", "raw": "all.csv", "writes": "trawls.csv"}]
    section["parameters"] = {"i_incr": 1.2}  # so that the TAC is not at its largest increase
    year = year_file("horse_mackerel2014", section, 2022, status="illustrative", prepare=steps)
    said = []
    record = archived(year, progress=said.append)
    assert any(line.startswith("warning: trawls.csv is read as logbooks") for line in said)
    assert "was derived again" in verdict(record)[1]
    following = tacbook.new_year(2023, record)[0]
    assert load_yaml(following)["horse_mackerel2014"]["trawls"] == {"file": "trawls.csv"}
    monkeypatch.setenv("EVERY", "2")
    outcome, words = verdict(record, rebuild=True, trust=True, raw=".")
    assert (outcome, words.splitlines()[0]) == (
        "differs",
        "numbers differ when the steps are run again",
    )


def test_the_next_year_follows_the_live_files_and_consults_the_last_as_it_stands(quick_records):
    steps = STEP.replace("[scaled.csv]", "[scaled.csv, fit/note.txt], seconds: 90")
    script = f"{PYTHON}open('fit/note.txt', 'w').write('fitted')\n"
    year = prepared_year(steps, folder="params", script=script, more="document: {files: fit}\n")
    change(year, "surveys: scaled.csv", "surveys: {file: ./scaled.csv, decimal: point}")
    tacbook.prepare(year)
    change("params/raw/index.csv", "290000", "320000")  # which would give 72 000 t
    append("params/raw/index.csv", NEXT_ROW)

    said = []
    (following,) = tacbook.new_year(2032, progress=said.append)
    assert said[1:] == [f"Once the sources have this year's data, run tacbook prepare {following}"]
    typed = load_yaml(following)
    assert typed["prepare"] == load_yaml(year)["prepare"]
    assert typed["herring"]["surveys"] == load_yaml(year)["herring"]["surveys"]
    assert typed["herring"]["previous_tac_t"] == 70_000

    tacbook.prepare(following)
    results = tacbook.calculate(following)
    assert results.limits["herring"]["tac"] == pytest.approx((820 + 640 + 1000) / 3 * 100)
    assert results.year_file.own_files == {"fit/note.txt": b"fitted"}
    assert results.edition.warnings == []
    assert results.start_of_bridge("herring").year == 2031
    record = tacbook.archive(following).path
    assert tacbook.calculate(record).start_of_bridge("herring").year == 2031
    assert "same, byte for byte" in verdict(record, rebuild=True)[1]

    for pair in ((year, following), (following, year)):
        changed = [file["key"] for file in tacbook.diff(*pair)["files"]]
        assert sorted(changed) == ["raw/index.csv", "scaled.csv"]
    with pytest.raises(tacbook.InputError, match="run tacbook prepare"):
        tacbook.diff(year, year)
    study = StudyFiles(write("", "params/study.yml"))
    with pytest.raises(tacbook.InputError, match="run tacbook prepare"):
        study.start(Placed("2031.yml", Place("study.yml", 1, "start")))


def test_a_link_to_an_output_is_kept_by_new_and_followed_in_a_rebuild(quick_records, monkeypatch):
    year = prepared_year(script=UNSTEADY)
    rule = """title: the cod rule
reference: An invented rule.
inputs:
  biomass: {symbol: B, means: Biomass, unit: t}
equations:
  tac: {symbol: T, means: Cod TAC, unit: t, formula: 0.1 * biomass}
limits: [tac]
"""
    write(rule, "cod.yml")
    link = "{file: scaled.csv, column: biomass_t, year: Y-1}"
    append(year, f"cod:\n  procedure: cod.yml\n  biomass_t: {link}\n")
    record = archived(year)
    assert tacbook.calculate(record).limits["cod"]["tac"] == pytest.approx(58_000)

    following = tacbook.new_year(2032, record, out="next/2032.yml")[0]
    append("next/raw/index.csv", NEXT_ROW)
    tacbook.prepare(following)
    limits = tacbook.calculate(following).limits
    assert limits == {"herring": {"tac": pytest.approx(80_000)}, "cod": {"tac": 100_000}}

    monkeypatch.setenv("FACTOR", "2.2")
    words = verdict(record, rebuild=True, trust=True)[1]
    assert "cod limit tac: 58000 in the record, 63800 recomputed" in words
    assert "herring limit tac: 70000 in the record, 77000 recomputed" in words


def test_new_copies_from_a_record_only_what_is_absent_and_says_so(quick_records):
    steps = STEP.replace("reads: [", "raw: log.csv, reads: [../above.txt, ")
    year = prepared_year(steps, folder="params")
    write("above", "above.txt")
    write("secret", "params/log.csv")
    record = archived(year, with_raw=True)
    write("live", "new/params/raw/index.csv")

    said = []
    written = tacbook.new_year(2032, record, out="new/params/2032.yml", progress=said.append)
    assert sorted(path.name for path in written) == ["2032.yml", "herring.yml", "scale.py"]
    assert Path("new/params/raw/index.csv").read_text() == "live"
    assert Path("new/params/scale.py").read_text() == PYTHON
    assert said[1].startswith("Copied the script scale.py. A script is code")
    assert said[2].startswith("warning: a step needs ../above.txt")
    copy = Path(said[2].partition("The stored copy is ")[2])
    assert (copy.read_text(), copy.resolve().is_relative_to(record.resolve())) == ("above", True)
    assert said[3].startswith("warning: a step needs log.csv")


def test_new_says_where_the_files_of_a_folder_above_it_are(quick_records):
    year = prepared_year(STEP.replace("reads: [", "reads: [../tows, "), folder="params")
    write("first", "tows/a.csv")
    said = []
    tacbook.new_year(2032, archived(year), out="new/params/2032.yml", progress=said.append)
    assert Path(said[-2].partition("../tows/a.csv is ")[2]).read_text() == "first"
    tacbook.new_year(2032, year, out="other/params/2032.yml", progress=said.append)
    assert said[-2].endswith("The earlier year has it at tows")


def test_a_series_that_a_script_refits_is_not_called_revised_data(quick_records, capsys):
    script = PYTHON.replace("2 *", "(2 if os.environ['TACBOOK_YEAR'] == '2031' else 2.2) *")
    record = archived(prepared_year(script=script))
    following = tacbook.new_year(2032, record, out="2032.yml")[0]
    append("raw/index.csv", NEXT_ROW)
    tacbook.prepare(following)
    # The mean of the three earlier surveys goes from 700 000 t to 770 000 t.
    bridge = chapter_words(tacbook.calculate(following), "herring")("why_it_changed")
    assert "Earlier years re-estimated by scale.py | +7 000 t" in bridge
    print_differences(str(record), str(following))
    printed = capsys.readouterr().out
    assert "Earlier years re-estimated by scale.py" in printed
    assert "revised past data" not in (bridge + printed).lower()


def test_a_year_is_compared_with_its_record_though_a_step_reads_the_revised_table(
    quick_records, capsys
):
    year = prepared_year()
    change(year, "80000", "{file: raw/index.csv, column: index, year: Y-1}")
    record = archived(year)
    change("raw/index.csv", "290000", "295000")
    changes = tacbook.diff(record, year)
    revised = {"key": "previous_tac_t", "a": 290_000, "b": 295_000}
    assert changes["procedures"]["herring"]["inputs"] == [revised]
    assert "out_of_date" not in changes["a"]
    assert "raw/index.csv has changed" in changes["b"]["out_of_date"][0]
    print_differences(str(year), str(record))
    assert "warning: the figures under A use a step's last outputs" in capsys.readouterr().err


@pytest.mark.slow
def test_the_review_lists_the_steps_and_the_report_is_rebuilt_from_the_stored_outputs(monkeypatch):
    steps = STEP.replace("[scaled.csv]", "[scaled.csv, note.txt]")
    steps = steps.replace("reads: [", "reads: ['_b_ [x](y).txt', ")
    more = "document: {files: note.txt, chapters: own.py}\n"
    script = f"{UNSTEADY}open('note.txt', 'w').write('The fit converged')\n"
    year = prepared_year(steps, script=script, more=more)
    write("", "_b_ [x](y).txt")
    write("# %% [markdown]\n# # Fit\n\n# %%\nprint(open('note.txt').read())\n", "own.py")
    record = archived(year)
    pages = "".join(page.read_text("utf-8") for page in (record / "data/html").glob("*.html"))
    for words in ("_b_ [x](y).txt, raw/index.csv", "hold their outputs fixed", "The fit converged"):
        assert words in pages
    monkeypatch.setenv("FACTOR", "2.0000001")
    outcome, words = verdict(record, rebuild=True, trust=True)
    assert outcome == "verified"
    assert "wrote a different scaled.csv" in words
    assert "the rebuilt report is the same, byte for byte" in words
