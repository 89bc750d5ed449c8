import datetime
import errno
import hashlib
import itertools
import json
import os
import shlex
import shutil
import sys
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import bagit
import docx
import pytest
from bs4 import BeautifulSoup

import tacbook
from support.files import ROOT, contents, write
from support.programs import run
from support.reports import spaced
from support.years import INPUTS_2008, year_file
from tacbook.publish.documents import year_build
from tacbook.records import index, provenance, sign_off_files, sign_off_making

V1 = Path("records/2008/v1")
FIRST = Path("records/2008/v1.sign-off-1")


@pytest.fixture(autouse=True)
def _quick(quick_builds, monkeypatch):
    monkeypatch.setattr(index, "history_svg", lambda *_: "<svg/>")
    monkeypatch.setattr(provenance, "source_wheel", lambda: b"")
    monkeypatch.setattr(provenance, "requirements", lambda: "")


def archived(biomass=260_685, **options):
    file = year_file("omp08", {**INPUTS_2008, "sardine_biomass_t": biomass}, name="2008.yml")
    return tacbook.archive(file, reason="A correction", **options).path


@pytest.fixture
def signed():
    archived()
    return tacbook.sign_off(V1, "The group", note="As tabled", files=[write("%PDF", "signed.pdf")])


def said_by(function, *arguments, **options):
    lines = []
    function(*arguments, **options, progress=lines.append)
    return [line for line in lines if line.startswith(("warning", "note"))]


def statement(folder):
    return json.loads((folder / "data/sign-off.json").read_bytes())


def index_page():
    return BeautifulSoup(Path("records/index.html").read_bytes(), "html.parser")


def beside():
    return sorted(path.name for path in V1.parent.iterdir())


def test_a_sign_off_is_a_bag_beside_a_record_that_is_not_changed():
    before = contents(archived())
    (note,) = said_by(tacbook.sign_off, V1, "The group", files=write("%PDF", "signed.pdf"))
    assert note.startswith("note: record 2008/v1 is a draft")
    assert contents(V1) == before
    assert beside() == ["v1", "v1.sign-off-1"]
    bagit.Bag(str(FIRST)).validate()
    assert statement(FIRST) == {
        "format": 1,
        "record": "2008/v1",
        "tag_manifest_sha256": hashlib.sha256(before["tagmanifest-sha256.txt"]).hexdigest(),
        "by": "The group",
        "date": datetime.date.today().isoformat(),
        "note": "",
        "files": [
            {
                "name": "signed.pdf",
                "copy_name": "signed.pdf",
                "sha256": hashlib.sha256(b"%PDF").hexdigest(),
            }
        ],
    }
    assert (FIRST / "data/files/signed.pdf").read_bytes() == b"%PDF"
    assert "does not prove who made it" in (FIRST / "README.txt").read_text("utf-8")


@pytest.mark.slow
def test_the_commands_sign_off_list_and_fail():
    archived()
    files = ["--file", write("a", "a.pdf"), "--file", write("b", "b.pdf")]
    made = run("sign-off", V1, "--by", "The group", "--note", "As tabled", *files)
    assert (made.returncode, made.stdout) == (0, f"{FIRST}\n")
    checked = run("verify")
    assert checked.returncode == 0
    assert "with a.pdf and b.pdf: As tabled" in checked.stdout
    write("c", FIRST / "data/files/a.pdf")
    assert run("verify").returncode == 1
    assert run("sign-off", V1).returncode == 2


def test_sign_offs_are_listed_in_order_under_their_own_version(signed):
    for number in range(2, 12):
        tacbook.sign_off(V1, f"Reviewer {number}")
    archived(300_000)
    first, second = tacbook.verify("records")
    today = datetime.date.today()
    assert first.details == (
        f"v1.sign-off-1: signed off by The group on {today}, with signed.pdf: As tabled",
        *(f"v1.sign-off-{n}: signed off by Reviewer {n} on {today}" for n in range(2, 12)),
    )
    assert (first.passed, second.passed, second.details) == (True, True, ())
    shown = index_page().select(".sign-off")
    assert len(shown) == 11
    assert all(each.find_previous("h3").text.startswith("2008/v1") for each in shown)
    assert Path("records", shown[0].a["href"]).read_bytes() == b"%PDF"


def test_a_years_folder_means_its_latest_version_and_an_earlier_one_gets_a_note():
    archived()
    archived(300_000)
    assert "is v2" in said_by(tacbook.sign_off, "records/2008", "The group")[0]
    assert "superseded by v2" in said_by(tacbook.sign_off, V1, "The group")[0]
    assert beside() == ["v1", "v1.sign-off-1", "v2", "v2.sign-off-1"]


@pytest.mark.parametrize(("here", "path"), [(V1, "."), (V1, "../v1"), (V1.parent, "v1")])
def test_a_version_may_be_named_from_anywhere(monkeypatch, here, path):
    archived()
    with monkeypatch.context() as inside:
        inside.chdir(here)
        tacbook.sign_off(path, "The group")
        assert "The group" in tacbook.verify(path)[0].details[0]
    assert beside() == ["v1", "v1.sign-off-1"]
    assert len(index_page().select(".sign-off")) == 1


def test_the_same_sign_off_is_not_made_twice(signed):
    Path("records/index.html").unlink()
    assert tacbook.sign_off(V1, "The group", note="As tabled", files=["signed.pdf"]) == signed
    assert beside() == ["v1", "v1.sign-off-1"]
    assert len(index_page().select(".sign-off")) == 1


@pytest.mark.parametrize("name", ["v1", "final advice"])
def test_a_record_that_was_moved_is_signed_off_where_it_is(name):
    moved = shutil.copytree(archived(), Path("desk", "mail", name))
    tacbook.sign_off(moved, "The group")
    assert sorted(path.name for path in moved.parent.iterdir()) == [name, f"{name}.sign-off-1"]
    assert list(Path("desk").iterdir()) == [moved.parent]
    assert "The group" in tacbook.verify(moved)[0].details[0]


@pytest.mark.parametrize(("old", "new"), [("v1", "final"), ("v1.sign-off-1", "signed")])
def test_renaming_either_folder_loses_nothing(signed, old, new):
    (V1.parent / old).rename(V1.parent / new)
    (verdict,) = tacbook.verify("records")
    assert verdict.passed
    assert "signed off by The group" in verdict.details[0]


def zipped(folder):
    return shutil.make_archive("sent", "zip", folder)


@pytest.mark.parametrize("path", [V1, V1.parent, "records", FIRST])
def test_verify_finds_a_sign_off_from_a_version_a_folder_or_a_zip(signed, path):
    def verdicts():
        yield from tacbook.verify(path)
        if path not in (V1, FIRST):
            yield from tacbook.verify(zipped(path))

    for verdict in verdicts():
        assert (verdict.passed, verdict.path.name) == (True, "v1")
        assert "signed off by The group" in verdict.details[0]
    write("edited", FIRST / "data/files/signed.pdf")
    assert {verdict.outcome for verdict in verdicts()} == {"altered"}


def test_a_zip_of_one_bag_has_nothing_beside_it(signed):
    (version,) = tacbook.verify(zipped(V1))
    assert (version.passed, version.details) == (True, ())
    (stray,) = tacbook.verify(zipped(FIRST))
    assert (stray.passed, stray.path.name) == (False, "sent.zip")


def test_any_change_to_a_sign_off_fails(signed):
    def assert_fails(name):
        (verdict,) = tacbook.verify(V1)
        assert verdict.outcome == "altered"
        assert name in " ".join(verdict.details)
        assert "signed off by" not in " ".join(verdict.details)

    for name, original in contents(signed).items():
        write(original + b"x", signed / name)
        assert_fails(name)
        (signed / name).unlink()
        assert_fails(name)
        write(original, signed / name)
    write("x", signed / "data/files/later.pdf")
    assert_fails("later.pdf")
    bagit.Bag(str(signed)).save(manifests=True)
    assert_fails("later.pdf")
    shutil.rmtree(signed)
    signed.mkdir()
    assert_fails("bagit.txt")


@pytest.mark.parametrize(
    ("change", "outcome"),
    [
        ({"format": 2, "by": None}, "refused"),
        ({"by": "\x1b[2J"}, "altered"),
        ({"date": "soon"}, "altered"),
        ({"files": [{"name": "a", "copy_name": "../../../v1", "sha256": ""}]}, "altered"),
    ],
)
def test_a_statement_that_cannot_be_read_fails(signed, change, outcome):
    write(json.dumps({**statement(signed), **change}), signed / "data/sign-off.json")
    bagit.Bag(str(signed)).save(manifests=True)
    assert tacbook.verify(V1)[0].outcome == outcome


def test_litter_in_a_sign_off_gets_only_a_note(signed):
    write("x", signed / "data/files/~$tabled.docx")
    write("x", V1.parent / "._v1.sign-off-1")
    (verdict,) = tacbook.verify("records")
    assert verdict.passed
    assert verdict.details[1].startswith("note: ignored data/files/~$tabled.docx")


def test_a_sign_off_of_a_replaced_version_fails_and_does_not_stop_another(signed):
    shutil.rmtree(V1)
    assert "belongs to other contents" in said_by(archived, 300_000)[-1]
    (verdict,) = tacbook.verify(V1)
    assert verdict.outcome == "altered"
    assert "belongs to other contents" in verdict.details[0]
    assert "Sign-off fails" in index_page().text
    assert "The group" not in index_page().text
    assert "belongs to other contents" in said_by(tacbook.sign_off, V1, "The chair")[0]
    assert beside() == ["v1", "v1.sign-off-1", "v1.sign-off-2"]


def test_a_sign_off_cannot_be_copied_to_another_version(signed):
    archived(300_000)
    shutil.copytree(signed, V1.with_name("v2.sign-off-1"))
    first, second = tacbook.verify("records")
    assert (first.passed, len(first.details), second.passed) == (True, 1, False)


def test_a_sign_off_whose_version_is_gone_fails(signed):
    second = archived(300_000)
    shutil.rmtree(V1)
    assert tacbook.verify(second)[0].passed
    for path in ("records", signed):
        stray = tacbook.verify(path)[-1]
        assert (stray.path, stray.outcome) == (signed, "altered")
        assert "for 2008/v1, which is not beside it" in stray.details[0]
    archived(300_000)
    assert "Version missing 2008/v1.sign-off-1" in index_page().text


def test_the_index_does_not_show_an_edited_version_as_signed_off(signed):
    write("edited", V1 / "data/html/index.html")
    archived(300_000)
    assert index_page().select(".sign-off") == []
    assert "Sign-off fails" in index_page().text


def test_a_sign_off_changes_nothing_for_the_other_commands():
    def next_year(name):
        started = tacbook.new_year(2009, "records/2008", out=f"{name}/2009.yml")[0]
        later = year_file("omp08", INPUTS_2008, 2009, "later/2009.yml")
        build = contents(tacbook.build(later, f"{name}/build"))
        kept = {name: build[name] for name in build if name.startswith(("inputs", "results"))}
        return started.read_bytes(), kept, tacbook.diff("records/2008", later)

    archived()
    before = next_year("before")
    tacbook.sign_off(V1, "The group", files=["2008.yml", V1 / "data/record.json"])
    assert next_year("after") == before
    assert tacbook.verify(V1, rebuild=True)[0].passed
    assert archived() == V1
    assert archived(300_000).name == "v2"
    assert [each.text.split()[0] for each in index_page().select("h3")] == ["2008/v2", "2008/v1"]


def test_a_sign_off_is_refused_in_place_of_a_record_and_is_never_written_in(signed):
    before = contents(signed)
    for attempt in (
        lambda: tacbook.calculate(signed),
        lambda: tacbook.archive(signed),
        lambda: tacbook.diff(signed, V1),
        lambda: tacbook.new_year(2009, signed),
        lambda: tacbook.sign_off(signed, "The group"),
        lambda: tacbook.build("2008.yml", signed / "data/files"),
        lambda: tacbook.archive("2008.yml", signed),
    ):
        with pytest.raises(tacbook.InputError, match="a sign-off"):
            attempt()
    assert contents(signed) == before


def test_a_record_that_does_not_verify_is_not_signed_off():
    write("edited", archived() / "data/html/index.html")
    with pytest.raises(tacbook.InputError, match=r"(?s)does not verify.*data/html/index.html"):
        tacbook.sign_off(V1, "The group")
    assert beside() == ["v1"]


def test_bad_input_is_named_and_nothing_is_written(monkeypatch):
    archived()
    monkeypatch.setattr(sign_off_files, "MOST_BYTES_IN_ALL", 1024)
    halves = [write("x" * 600, name) for name in ("a.pdf", "b.pdf")]
    for change, words in [
        ({"record": "records/2009/v1"}, "no such folder"),
        ({"record": "records"}, "is not a record"),
        ({"record": "2008.yml"}, "is not a record"),
        ({"record": zipped(V1)}, "unzip it"),
        ({"by": " \u200b"}, "--by: is blank"),
        ({"by": "x" * 201}, "--by: has 201 characters"),
        ({"note": "x" * 2001}, "--note: has 2001 characters"),
        ({"note": "\x1b[2J"}, "--note: holds the control character"),
        ({"files": ["one.pdf", "two.pdf"]}, "one.pdf: no such file\ntwo.pdf: no such file"),
        ({"files": ["records"]}, "records: is not a file"),
        ({"files": [write("", "empty.docx")]}, "is empty"),
        ({"files": [write("x", "~$tabled.docx")]}, "give the document itself"),
        ({"files": [f"{n}.pdf" for n in range(21)]}, "at most 20"),
        ({"files": [write("x" * 1025, "large.pdf")]}, "larger than the limit of 1 KiB"),
        ({"files": halves}, "b.pdf: takes the files past a sign-off's limit of 1 KiB"),
    ]:
        with pytest.raises(tacbook.InputError, match=words):
            tacbook.sign_off(**{"record": V1, "by": "The group", **change})
    assert beside() == ["v1"]


def test_awkward_and_repeated_names_each_get_a_plain_copy():
    archived()
    copies = {
        "a/tabled.pdf": "tabled.pdf",
        "b/TABLED.pdf": "TABLED-2.pdf",
        "c/tabled.pdf": "tabled-3.pdf",
        "Résumé 100% #1.pdf": "Resume 100_ _1.pdf",
        ".gitattributes": "_.gitattributes",
        "x" * 90 + ".pdf": "x" * 60 + ".pdf",
        "Thümbs.db": "_Thumbs.db",
    }
    if os.name != "nt":
        copies |= {"con.pdf": "_con.pdf", "a\nb:\\c. ": "a_b__c", "...": "_"}
    files = [write(f"file {number}", name) for number, name in enumerate(copies)]
    folder = tacbook.sign_off(V1, "The group", files=[*files, "./a/tabled.pdf"])
    assert contents(folder / "data/files") == {
        copy: f"file {number}".encode() for number, copy in enumerate(copies.values())
    }
    assert statement(folder)["files"][3]["name"] == "Résumé 100% #1.pdf"
    bagit.Bag(str(folder)).validate()
    assert tacbook.verify(zipped("records"))[0].passed


def test_users_text_stays_text():
    archived()
    by = '<script>alert(1)</script> {{ 7*7 }} Ž & "Q"'
    note = "One\nPayload-Oxum: 1.1 </p><img src=x>"
    folder = tacbook.sign_off(V1, by, note=note, files=[write("x", "a&amp;b'.pdf")])
    bagit.Bag(str(folder)).validate()
    page = index_page()
    assert page.select("script, img") == []
    today = datetime.date.today()
    expected = f"Signed off by {by} on {today}: {spaced(note)} a&amp;b'.pdf"
    assert spaced(page.select_one(".sign-off").text).strip() == expected
    assert by in (folder / "README.txt").read_text("utf-8")
    assert by in tacbook.verify(V1)[0].details[0]


@pytest.mark.parametrize(("second", "how_many"), [("The chair", 2), ("The group", 1)])
def test_two_sign_offs_at_once_lose_nothing(monkeypatch, second, how_many):
    archived()
    both_ready, arrivals = threading.Barrier(2, timeout=60), itertools.count()
    renamed = sign_off_making.renamed_unless_taken

    def together(whole, target):
        if next(arrivals) < 2:
            both_ready.wait()
        return renamed(whole, target)

    monkeypatch.setattr(sign_off_making, "renamed_unless_taken", together)
    with ThreadPoolExecutor() as pool:
        made = list(pool.map(lambda by: tacbook.sign_off(V1, by), ["The group", second]))
    assert [statement(folder)["by"] for folder in made] == ["The group", second]
    assert len(beside()) - 1 == len(index_page().select(".sign-off")) == how_many
    assert tacbook.verify(V1)[0].passed


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_kill_at_any_point_leaves_no_half_sign_off(signed):
    pristine = shutil.copytree("records", "pristine")

    def die_at(step):
        events = itertools.count()

        def hook(event, arguments):
            writes = event in ("os.mkdir", "os.rename", "os.rmdir") or (
                event == "open" and arguments[2] & os.O_CREAT
            )
            if writes and "records" in Path(str(arguments[0])).parts and next(events) == step:
                os._exit(9)

        sys.addaudithook(hook)

    seen = set()
    for step in itertools.count():
        shutil.rmtree("records")
        shutil.copytree(pristine, "records")
        if (child := os.fork()) == 0:
            die_at(step)
            try:
                tacbook.sign_off(V1, "The chair", files=["signed.pdf"])
            finally:
                os._exit(0)
        finished = os.waitpid(child, 0)[1] == 0
        (verdict,) = tacbook.verify("records")
        assert verdict.passed
        assert "</html>" in Path("records/index.html").read_text("utf-8")
        seen.add(len(verdict.details))
        assert tacbook.sign_off(V1, "The chair", files=["signed.pdf"]).name == "v1.sign-off-2"
        assert len(index_page().select(".sign-off")) == 2
        if finished:
            break
    assert seen == {1, 2}


def test_a_full_disk_leaves_the_records_as_they_were(signed, monkeypatch):
    def fsync(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = contents("records")
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(tacbook.BuildError, match=r"is full.*nothing was signed off"):
        tacbook.sign_off(V1, "The chair")
    assert contents("records") == before


@pytest.mark.parametrize(
    "name",
    [
        "format-1",
        "format-3",
        *(
            pytest.param(name, marks=pytest.mark.slow)
            for name in ("format-1-years", "format-1-slips", "format-2", "format-3-years")
        ),
    ],
)
def test_older_records_are_signed_off_if_they_verify(name):
    with zipfile.ZipFile(ROOT / "tests" / "records" / f"{name}.zip") as archive:
        archive.extractall("old")
    docx.Document().save("blank.docx")
    before = tacbook.verify("old")
    for verdict in before:
        if verdict.passed:
            lines = said_by(tacbook.sign_off, verdict.path, "The group", files=["blank.docx"])
            assert any("blank.docx lacks" in line for line in lines)
        else:
            with pytest.raises(tacbook.InputError, match="does not verify"):
                tacbook.sign_off(verdict.path, "The group")
    after = tacbook.verify("old")
    assert [each.outcome for each in after] == [each.outcome for each in before]
    for verdict in after:
        assert ("signed off by The group" in " ".join(verdict.details)) == verdict.passed
    assert name == "format-1-slips" or any(verdict.passed for verdict in after)


@pytest.mark.parametrize("name", ["tac-report-2008.docx", "paper/tac-paper-2008.docx"])
def test_archive_warns_of_an_edited_word_file_until_it_is_kept(monkeypatch, name):
    monkeypatch.setattr(
        year_build, "build_document", lambda work, *_, **__: write("built", work.out / name)
    )
    build = tacbook.build(year_file("omp08", INPUTS_2008, name="2008.yml"))
    write("lock", build / "~$c-report-2008.docx")
    assert said_by(archived) == []

    write("edited", build / name)
    (warning,) = said_by(archived)
    assert warning.startswith(f"warning: {build / name} has been edited")
    assert warning.endswith(f"tacbook sign-off {V1} --by NAME --file {build / name}")

    tacbook.build("2008.yml")
    set_aside = build / name.replace(".docx", "-edited-1.docx")
    (warning,) = said_by(archived)
    assert warning.endswith(str(set_aside))

    tacbook.sign_off(V1, "The group", files=[set_aside])
    assert said_by(archived, 300_000) == []

    saved_as = write("edited again", build / "final; $(as) tabled.docx")
    (warning,) = said_by(archived, 300_000)
    assert os.name == "nt" or shlex.split(warning.partition("run: ")[2])[-1] == str(saved_as)
