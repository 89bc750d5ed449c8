"""Word files as people save them: what is read from each, and what the analyst is told."""

import io
import zipfile
from pathlib import Path

import pytest
from PIL import Image

import tacbook
from samples.own_chapters import own_year
from samples.word_and_r_chapters import (
    BY,
    CHART,
    EMF,
    OLD_EQUATION,
    Word,
    field,
    maths,
    run,
    text_box,
)
from support.files import write
from tacbook.publish.imported import trees, word_package
from tacbook.publish.imported.word_files import WordFile
from tacbook.publish.pandoc import TexFormula, text_of
from tacbook.publish.printed.word_maths import word_formula


def read(word):
    return WordFile(word.content(), "a.docx", "a", Path())


def paragraphs(file):
    return [text_of(block) for block in trees.elements(file.blocks, "Para", "Plain")]


def captions(file):
    """Each caption, with the words of its table or the width of its picture."""
    pairs = {}
    for item in trees.elements(file.blocks, "Table", "Figure"):
        _, caption, *content = item["c"]
        inside = [text_of(each) for each in trees.elements(content, "Para", "Plain")]
        pairs[text_of(caption)] = "".join(inside) if item["t"] == "Table" else "picture"
    return pairs


def with_part(content, name, change):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w") as new:
        for each in old.namelist():
            new.writestr(each, change(old.read(each)) if each == name else old.read(each))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("styles", "outline"),
    [
        (["Normal"], [(1, "Catch at sea")]),
        (["Title", "Heading 1", "Heading 2"], [(1, "0"), (2, "1"), (3, "2")]),
        (["Title", "Title", "Normal", "Title"], [(1, "0 1"), (2, "3")]),
        (["Heading 1", "Heading 3"], [(1, "0"), (2, "1")]),
        (["Heading 1", "Heading 1"], [(1, "Catch at sea"), (2, "0"), (2, "1")]),
    ],
)
def test_a_chapter_has_one_title(styles, outline):
    word = Word()
    for number, style in enumerate(styles):
        word.text(str(number), style)
    file = read(word)
    blocks = trees.under_one_title(file.blocks, file.title, "own/catch_at-sea.docx")
    headings = [each["c"] for each in trees.elements(blocks, "Header")]
    assert [(level, text_of(words)) for level, _, words in headings] == outline
    assert list(file.warnings()) == []


def test_a_picture_or_a_blank_line_in_a_headings_style_is_no_heading():
    word = Word().text(" ", "Heading 1").picture()
    word.document.paragraphs[-1].style = "Heading 1"
    blocks = read(word).blocks
    assert [each["t"] for each in trees.elements(blocks, "Header", "Image")] == ["Image"]


def test_tracked_changes_are_accepted_wherever_they_are():
    word = Word().xml(f"<w:pPr><w:rPr><w:del {BY}/></w:rPr></w:pPr>", run("Joined "))
    word.footnote("up.", "A note.")
    word.xml(
        f"<w:moveFrom {BY}>{run('Moved. ')}</w:moveFrom>",
        run("Stays. "),
        f"<w:moveTo {BY}>{run('Moved.')}</w:moveTo>",
    )
    word.xml(f"<m:oMath><w:del {BY}>{maths('2')}</w:del><w:ins {BY}>{maths('3')}</w:ins></m:oMath>")
    word.table(["kept"], ["dropped"])
    row = word.document.tables[0].rows[1]._tr.get_or_add_trPr()
    row.append(row.makeelement(word_package.w("del")))
    file = read(word)
    assert paragraphs(file) == ["Joined up.A note.", "A note.", "Stays. Moved.", "3", "kept"]
    assert text_of(file.blocks[0]["c"][:3]) == "Joined up."
    assert list(file.warnings()) == ["has tracked changes, and is read with all of them accepted"]


def test_whatever_is_left_out_is_told_of():
    comment = '<w:r><w:commentReference w:id="1"/></w:r>'
    word = Word().text("Contents", "TOC Heading").xml(run("Seen"), comment, comment)
    word.xml(run("hidden", "<w:vanish/>"), run("struck", "<w:strike/>"), run("plain"))
    word.xml(run("Anchor"), text_box("Boxed")).xml(CHART).xml(OLD_EQUATION).older_picture(EMF)
    file = read(word)
    assert paragraphs(file) == [
        *("Seen", "plain", "Anchor", "Boxed", "[Not shown: a chart.]"),
        "[Not shown: an Equation Editor or MathType equation.]",
        "[Not shown: an EMF or WMF picture.]",
    ]
    assert {warning.partition(";")[0] for warning in file.warnings()} == {
        "2 comments are left out",
        "a chart is left out",
        "a table of contents is left out",
        "an EMF or WMF picture is left out",
        "an Equation Editor or MathType equation is left out",
        "hidden text is left out",
        "struck-out text is left out",
        "what is in a text box is put after the paragraph to which the box is anchored",
    }


def test_no_other_file_is_included_and_a_link_leads_only_to_the_web():
    other = Path(write("Confidential", "other.txt")).resolve()
    word = Word().xml(field(f'INCLUDETEXT "{other.as_posix()}"', "As saved"))
    for address in ("javascript:void(0)", other.as_uri(), "report:limits", "https://example.org"):
        word.xml(field(f'HYPERLINK "{address}"', "link"))
    id = word.document.part.relate_to(other.as_uri(), "image", is_external=True)
    word.xml(f'<w:r><w:drawing><a:blip r:link="{id}"/></w:drawing></w:r>')
    file = read(word)
    assert paragraphs(file) == ["As saved", *["link"] * 4, "[Not shown: a linked picture.]"]
    assert [link["c"][2][0] for link in trees.elements(file.blocks, "Link")] == [
        "https://example.org"
    ]


def test_a_caption_goes_with_its_own_table_or_picture():
    above = Word().picture().caption("Table", 1, "One").table(["a"]).caption("Table", 2, "Two")
    above.table(["b"]).picture().caption("Figure", 1, "Map")
    assert captions(read(above)) == {"One": "a", "Two": "b", "Map": "picture"}
    below = Word().table(["a"]).text("Table 1. One", "Caption").table(["b"])
    below.text("Table II – 5 more", "Caption").text("").table(["c"])
    assert captions(read(below)) == {"One": "a", "5 more": "b", "": "c"}
    alone = Word().text("Table 3. Of nothing", "Caption")
    assert paragraphs(read(alone)) == ["Table 3. Of nothing"]


def test_a_cross_reference_follows_the_number_and_a_typed_one_gets_a_warning():
    word = Word().xml(field("REF _RefTable1 \\h", "Table 7"), run(", Fig. 1 and Table 2 of Elm"))
    file = read(word.caption("Table", 1, "One").table(["a"]).picture().caption("Figure", 1, "Map"))
    (link,) = trees.elements(file.blocks, "Link")
    (table,) = trees.elements(file.blocks, "Table")
    assert link["c"][1:] == [[], [f"#{table['c'][0][0]}", ""]]
    (warning,) = file.warnings()
    assert warning.startswith("the text has 'Fig. 1' as typed")


def test_a_typed_number_gets_a_warning_if_a_table_or_picture_has_no_caption():
    text = "See Table 1 and Figure 2."
    for word, typed in (
        (Word().text(text).table(["a"]), "'Table 1'"),
        (Word().text(text).text("Landings", "Caption").table(["a"]), "'Table 1'"),
        (Word().text(text).picture(), "'Figure 2'"),
    ):
        (warning,) = read(word).warnings()
        assert warning.startswith(f"the text has {typed} as typed")
        assert "Insert Caption" in warning
    assert list(read(Word().text("See the table.").table(["a"])).warnings()) == []


def test_what_was_cropped_off_a_picture_is_not_shown():
    word = Word().picture()  # of 120 by 60 pixels, and 2 inches wide
    fill = word.document.inline_shapes[0]._inline.graphic.graphicData.pic.blipFill
    drawing_ml = "{http://schemas.openxmlformats.org/drawingml/2006/main}"
    fill.insert(1, fill.makeelement(f"{drawing_ml}srcRect", l="25000", b="50000"))
    (image,) = trees.elements(read(word).blocks, "Image")
    assert image["c"][0][2] == [["width", "2.00in"]]
    with Image.open(image["c"][2][0]) as shown:
        assert shown.size == (90, 30)


def test_cases_and_numbered_equations_are_as_a_person_would_type_them():
    rows = f"<m:eqArr><m:e>{maths('0,&amp;x=1')}</m:e><m:e>{maths('1,&amp;x=2')}</m:e></m:eqArr>"
    brace = '<m:dPr><m:begChr m:val="{"/><m:endChr m:val=""/></m:dPr>'
    numbered = f"<m:eqArr><m:e>{maths('y=2#')}<m:d><m:e>{maths('3')}</m:e></m:d></m:e></m:eqArr>"
    word = Word().xml(f"<m:oMath><m:d>{brace}<m:e>{rows}</m:e></m:d></m:oMath>")
    word.xml(f"<m:oMathPara><m:oMath>{numbered}</m:oMath></m:oMathPara>")
    cases, tagged = ("".join(each.split()) for each in paragraphs(read(word)))
    assert cases == r"\begin{cases}0,&x=1\\1,&x=2\end{cases}"
    assert tagged == r"y=2\tag{3}"


def test_a_table_that_only_numbers_an_equation_becomes_that_equation():
    word = Word().xml(f"<m:oMath>{maths('y=2')}</m:oMath>").table(["", "", "(4)"])
    word.document.tables[0].cell(0, 1)._tc.append(word.document.paragraphs[0]._p)
    (block,) = read(word).blocks
    assert (block["t"], text_of(block)) == ("Para", r"y = 2 \tag{4}")


def test_a_note_on_the_title_goes_below_it():
    word = Word().footnote("Trips", "With thanks.")
    word.document.paragraphs[0].style = "Title"
    file = read(word)
    blocks = trees.under_one_title(file.blocks, file.title, "a.docx")
    assert list(map(text_of, blocks)) == ["Trips", "With thanks."]


def test_words_in_a_formula_may_have_an_underscore():
    tex = word_formula(TexFormula(r"a\_b \text{tac\_t*}", False))["c"][1]
    assert tex == r"a\text{\_}b \text{tac\_t*}"


GOOD = Word().text("Words").content()
BODY = "word/document.xml"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "is in Word's older .doc form"),
        (b"", "is not a Word document"),
        (b"{\\rtf1 words}", "is not a Word document"),
        (GOOD[: len(GOOD) // 2], "is damaged"),
        (with_part(GOOD, BODY, lambda xml: xml[:-20]), "is damaged"),
        (with_part(GOOD, BODY, lambda xml: xml.replace(b"?>", b"?><!DOCTYPE a>")), "is damaged"),
        (with_part(GOOD, BODY, lambda xml: b"<workbook/>"), "is not a Word document"),
    ],
    ids=["doc", "empty", "rtf", "cut short", "broken XML", "doctype", "workbook"],
)
@pytest.mark.parametrize("key", ["chapters", "summary"])
def test_what_is_no_word_file_is_refused_by_name(content, message, key):
    write(content, "a.docx")
    with pytest.raises(tacbook.InputError, match=f"^a.docx: {message}.*save it"):
        tacbook.build(own_year(**{key: "a.docx"}))


def test_a_file_that_unzips_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(word_package, "MOST_UNZIPPED_BYTES", 2048)
    with pytest.raises(tacbook.InputError, match="larger than the limit of 2 KiB"):
        read(Word())


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"chapters": ["a.doc"]}, r"\.Rmd or \.docx file, not 'a.doc'; save it from Word"),
        ({"summary": "a.Rmd"}, r"expected a \.md or \.docx file"),
    ],
)
def test_another_ending_is_refused(document, message):
    with pytest.raises(tacbook.InputError, match=message):
        tacbook.calculate(own_year(**document))
