"""Libraries of references as they are really kept, and the citations made from them."""

import pytest

import tacbook
from samples.own_chapters import own_year
from support.files import write
from support.reports import Report
from tacbook.publish.citing.formatting import CitedWork, WorkCitation, formatted
from tacbook.publish.citing.library import read_library
from tacbook.publish.pandoc import text_of

ABBREVIATIONS = '@string{ijk = "Invented Journal of Kelp"}'
LIBRARY = r"""
% Exported by a reference manager.
@article{kelp, author = {de Wilg, Ren{\'e}e and others}, year = 2038, journal = ijk, volume = 4,
  % note = {An old note},
  title = {Cape Kelp and {$B_{\mathrm{lim}}$}: 5% of \enquote{all} \mkbibemph{Ecklonia}, #2},
  langid = {english}, pages = {1--9}, doi = {10.0/a\_b}}
@article{unused, author = {One, A., Two, B., Three, C.}, title = {Unused}, journal = j-NONE}
@report{second, author = {{Kelp Board}}, title = {Surveys}, date = {2039-02}}
@report{first, author = {{Kelp Board}}, title = {Harvests for US$ 5}, date = {2039-06}}
@inproceedings{talk, author = {Yew, Y.}, title = {A \mbox{Talk}}, crossref = {meeting}}
@proceedings{meeting, editor = {Ash, A.}, title = {Kelp Days}, booktitle = {Kelp Days}, year = 2037}
@phdthesis{thesis, author = {Fir, F.}, title = {Holdfasts}, school = {Bay College},
  year = {in press}}
"""
WORKS = [
    "de Wilg, R. et al. (2038). Cape Kelp and B_{\\mathrm{lim}}: 5% of ‘all’ Ecklonia, #2. "
    "Invented Journal of Kelp 4: 1–9. https://doi.org/10.0/a_b",
    "Fir, F. (in press). Holdfasts. PhD thesis, Bay College.",
    "Kelp Board (2039a). Harvests for US$ 5.",
    "Kelp Board (2039b). Surveys.",
    "Yew, Y. (2037). A Talk. In Ash, A. (ed.), Kelp Days.",
]


def test_each_work_is_listed_whole():
    library = read_library({"short.bib": ABBREVIATIONS, "library.bib": LIBRARY})
    cited = {key: library[key] for key in ("kelp", "first", "second", "talk", "thesis")}
    assert [each.doubts for each in cited.values()] == [[]] * 5
    in_text = WorkCitation((CitedWork("kelp"),), "AuthorInText")
    several = WorkCitation(
        (CitedWork("second", "see", "p. 3"), CitedWork("talk")), "NormalCitation"
    )
    made = formatted([in_text, several], cited)
    assert [text_of(each) for each in made.works.values()] == WORKS
    assert text_of(made.citations[in_text]) == "de Wilg et al. (2038)"
    assert text_of(made.citations[several]).split() == [
        "(see",
        "Kelp",
        "Board,",
        "2039b,",
        "p.",
        "3;",
        "Yew,",
        "2037)",
    ]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("@book{a, title={T}, author={One, A., Two, B.}}", 'join authors with "and"'),
        ("@book{a, title={T}} @book{a, title={U}}", "is the key of two works"),
        ("@book{a, title={A $ sign}}", "has no title that can be read"),
        (r"@book{a, title={On \species{hake}}}", r"has '\species{hake}', which is not known"),
    ],
)
def test_what_would_be_garbled_is_said(text, doubt):
    (said,) = read_library({"a.bib": text})["a"].doubts
    assert doubt in said


def test_a_file_that_cannot_be_read_is_named_with_its_line():
    with pytest.raises(tacbook.BuildError, match=r"^b\.bib, line 3: cannot be read as BibTeX"):
        read_library({"a.bib": LIBRARY, "b.bib": "\n@book{b, year = 2000\n title = {T}}"})


@pytest.mark.slow
def test_a_cited_work_is_in_every_form_once():
    own = "@report{own, author={de Moor, C. and Butterworth, D.}, year=2014, title={{OMP-14}}}"
    write(ABBREVIATIONS + LIBRARY + own, "library.bib")
    write("# Kelp\n\nAs {cite:t}`kelp,talk` say {cite:p}`own`, in {cite:year}`first`.", "kelp.md")
    said = []
    year_file = own_year(section={"notebook": "kelp.md"}, bibliography="library.bib")
    report = Report(tacbook.build(year_file, progress=said.append))
    assert [each for each in said if each.startswith("warning")] == []
    html = f"{report.html_text('omp08')} {report.html_text('references')}"
    for text in (html, report.pdf_text, report.word_text):
        assert "As de Wilg et al. (2038); Yew (2037) say" in text and "), in 2039." in text
        assert (text.count("Kelp Days"), text.count("2014. OMP-14"), text.count("[1]")) == (1, 0, 0)
        assert "Butterworth, D. (2014). OMP-14." in text and "Cunningham" in text
        assert "Unused" not in text
    assert "mathrm" not in report.pdf_text + report.word_text
    assert report.pages["references"].select("li math")
