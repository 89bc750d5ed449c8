"""Illustrative chapters in Word, with the XML that Word itself saves, and in R Markdown."""

import io
import struct
from pathlib import Path

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.shared import Inches

from samples.own_chapters import picture

_OFFICE = "http://schemas.openxmlformats.org"
_NAMESPACES = " ".join(
    f'xmlns:{prefix}="{address}"'
    for prefix, address in {
        "w": f"{_OFFICE}/wordprocessingml/2006/main",
        "m": f"{_OFFICE}/officeDocument/2006/math",
        "r": f"{_OFFICE}/officeDocument/2006/relationships",
        "a": f"{_OFFICE}/drawingml/2006/main",
        "c": f"{_OFFICE}/drawingml/2006/chart",
        "wp": f"{_OFFICE}/drawingml/2006/wordprocessingDrawing",
        "mc": f"{_OFFICE}/markup-compatibility/2006",
        "wps": "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
        "v": "urn:schemas-microsoft-com:vml",
        "o": "urn:schemas-microsoft-com:office:office",
    }.items()
)
BY = 'w:id="90" w:author="The chair" w:date="2008-01-01T00:00:00Z"'
EMF = struct.pack("<2i8i4s", 1, 88, 0, 0, 9, 9, 0, 0, 99, 99, b" EMF").ljust(88, b"\0")
LOOKS_LIKE_MARKUP = [
    "From $5 to $x$ and *stars* or _lines_",
    "{eval}`1 + 1` and `r 1 + 1` and [@key] and \\@ref(fig:a)",
    '<b>bold</b> & <script>alert("x")</script>',
    "```{include} ../document.json",
    ":::",
    "# no heading [a](b.md) #strong[x] \\alpha",
]


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def field(code, shown):
    def sign(kind):
        return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'

    instruction = f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return sign("begin") + instruction + sign("separate") + run(shown) + sign("end")


def text_box(words):
    inside = f"<w:txbxContent><w:p>{run(words)}</w:p></w:txbxContent>"
    return (
        '<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing><wp:anchor><a:graphic>'
        f"<a:graphicData><wps:wsp><wps:txbx>{inside}</wps:txbx></wps:wsp></a:graphicData>"
        "</a:graphic></wp:anchor></w:drawing></mc:Choice><mc:Fallback><w:pict><v:shape>"
        f"<v:textbox>{inside}</v:textbox></v:shape></w:pict></mc:Fallback></mc:AlternateContent>"
        "</w:r>"
    )


def maths(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


CHART = (
    "<w:r><w:drawing><wp:inline><a:graphic><a:graphicData><c:chart/></a:graphicData></a:graphic>"
    "</wp:inline></w:drawing></w:r>"
)
OLD_EQUATION = '<w:r><w:object><v:shape/><o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>'


class Word:
    """A Word file in the making. Each method adds to its end, and gives it back."""

    def __init__(self):
        self.document = docx.Document()

    def text(self, words, style=None):
        self.document.add_paragraph(words, style)
        return self

    def xml(self, *pieces, style=None):
        paragraph = self.document.add_paragraph(style=style)
        paragraph._p.extend(parse_xml(f"<w:p {_NAMESPACES}>{''.join(pieces)}</w:p>"))
        return self

    def caption(self, word, number, words):
        """As Insert Caption makes one. A cross-reference finds it as _RefTable1 or the like."""
        start = f'<w:bookmarkStart w:id="{number}" w:name="_Ref{word}{number}"/>'
        counted = f'<w:fldSimple w:instr=" SEQ {word} \\* ARABIC ">{run(number)}</w:fldSimple>'
        end = f'<w:bookmarkEnd w:id="{number}"/>'
        return self.xml(start, run(f"{word} "), counted, end, run(f": {words}"), style="Caption")

    def table(self, *rows):
        table = self.document.add_table(len(rows), len(rows[0]), "Table Grid")
        for row, texts in zip(table.rows, rows, strict=True):
            for cell, text in zip(row.cells, texts, strict=True):
                cell.text = text
        return self

    def picture(self, colour="teal", kind="PNG"):
        self.document.add_picture(io.BytesIO(picture(colour, kind)), width=Inches(2))
        return self

    def part(self, name, kind, content, content_type="application/octet-stream"):
        """Add a part, and give the id of the link to it."""
        part = Part(PackURI(f"/word/{name}"), content_type, content, self.document.part.package)
        return self.document.part.relate_to(part, kind)

    def older_picture(self, content):
        id = self.part("media/older.emf", RELATIONSHIP_TYPE.IMAGE, content)
        return self.xml(
            f'<w:r><w:pict><v:shape><v:imagedata r:id="{id}"/></v:shape></w:pict></w:r>'
        )

    def footnote(self, words, note):
        notes = f'<w:footnotes {_NAMESPACES}><w:footnote w:id="2"><w:p>{run(note)}</w:p>'
        content = f"{notes}</w:footnote></w:footnotes>".encode()
        kind = "application/vnd.openxmlformats-officedocument.wordprocessingml.footnotes+xml"
        self.part("footnotes.xml", RELATIONSHIP_TYPE.FOOTNOTES, content, kind)
        return self.xml(run(words), '<w:r><w:footnoteReference w:id="2"/></w:r>')

    def content(self):
        self.document.save(buffer := io.BytesIO())
        return buffer.getvalue()

    def save(self, path):
        Path(path).write_bytes(self.content())
        return path


def observers_chapter():
    """A chapter with all that must reach every form, and with text that only looks like markup."""
    word = Word().text("Observers <i>at sea</i> & ashore", "Title")
    word.text("Coverage <u>by</u> fleet", "Heading 1").footnote("Trips rose.", "Counted in port.")
    word.xml(run("See "), field("REF _RefTable1 \\h", "Table 1"), run(" for the trips."))
    word.caption("Table", 1, "Trips observed.")
    word.table(
        ["Coast", "Trips", ""], ["West", "2006", "417"], ["", "2007", "1 209"], ["All", "", "1 626"]
    )
    cell = word.document.tables[0].cell
    cell(0, 1).merge(cell(0, 2))
    cell(1, 0).merge(cell(2, 0))
    word.picture().caption("Figure", 1, "The area covered.")
    word.text("The estimator", "Heading 2")
    fraction = f"<m:f><m:num>{maths('ψ')}</m:num><m:den>{maths('n')}</m:den></m:f>"
    word.xml(f"<m:oMathPara><m:oMath>{maths('p=')}{fraction}</m:oMath></m:oMathPara>")
    word.xml(
        run("The share was "),
        f"<w:del {BY}><w:r><w:delText>eleven</w:delText></w:r></w:del>",
        f"<w:ins {BY}>{run('twelve')}</w:ins>",
        run(" per cent."),
    )
    word.text("First point", "List Bullet").text("Second point", "List Bullet")
    word.text("As typed", "Heading 1")
    for line in LOOKS_LIKE_MARKUP:
        word.text(line)
    return word


BIBLIOGRAPHY = "@article{elm, author={Elm, A.}, title={Illustrative}, journal={None}, year=2005}"
SURVEY = "year,biomass\n2005,25807\n2006,100000\n2007,61250\n"
SURVEY_CHAPTER = r"""---
title: "The survey of `r tacbook$year - 1`"
date: "`r Sys.time()`"
output: bookdown::pdf_document2
params:
  unit: tonnes
---

```{r setup, include=FALSE}
rm(list = ls())
knitr::opts_chunk$set(dev = "pdf")
survey <- read.csv("données/survey 1.csv")
```

# Biomass {#biomass}

It began at `r survey$biomass[1]` `r params$unit`, and reached `r 1e5`.^[By echo sounder.]
The TAC is `r tacbook$limit_text$omp08$sardine_tac`, or `r round(tacbook$limits$omp08$sardine_tac)`.
Figure \@ref(fig:trend) and Table \@ref(tab:values) agree [see @elm, p. 3], as @elm said.

```{r trend, fig.cap="Biomass [in t] of *all* ages, $B_y$."}
plot(jitter(survey$year), survey$biomass, type = "b", ylab = "Biomasse estimée")
```

```{r values}
knitr::kable(survey, caption = "The estimates.")
```

\newpage

## Growth

\begin{equation}
g = \frac{\omega}{B_{y-1}} (\#eq:growth)
\end{equation}

Equation \@ref(eq:growth) uses Fig. \@ref(fig:trend), in \@ref(biomass).

```{r}
message("Attaching nothing")
max(as.numeric(c("7", "x")), na.rm = TRUE) * 6
```

# References
"""
