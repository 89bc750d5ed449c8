"""Formulas as people type them in JupyterLab."""

import pytest

import tacbook
from samples.own_chapters import notebook, own_year
from support.files import contents
from support.reports import Report
from tacbook.publish.mathjax import MathJax
from tacbook.publish.maths import as_mathml
from tacbook.publish.pandoc import TexFormula

# What is typed, and standard LaTeX that means the same.
SAME = {
    r"B_{\rm lim} + {\bf x \it y}": r"B_{\mathrm{lim}} + {\mathbf{x}\mathit{y}}",
    r"{\cal L}": r"{\mathcal{L}}",
    r"{a + 1 \over b}": r"{\frac{a + 1}{b}}",
    "a &= b \\\\\n &= c": r"\begin{aligned}a &= b \\ &= c\end{aligned}",
    r"a \\ b": r"\begin{gathered}a \\ b\end{gathered}",
    r"\begin{equation*} a \nonumber \end{equation*}": "a",
    r"\cases{1 & \rm if \cr 0 & x}": r"\begin{cases}1 & \mathrm{if} \\ 0 & x\end{cases}",
    r"\large \textcolor{red}{x} % a comment & more": "{x}",
    r"\def\twice#1{2#1} \twice{y}": "2y",
    r"\DeclareMathOperator{\Var}{Var} \Var x": r"\operatorname{Var} x",
    r"\hbox{t} \Bbb R 5\%": r"\text{t} \mathbb R 5\%",
}


def test_each_habit_gives_what_standard_latex_does():
    def mathml(formulas):
        made = as_mathml(TexFormula(each, True) for each in formulas)
        return [each.partition("<annotation")[0] for each in made.values()]

    assert mathml(MathJax().read(each).tex for each in SAME) == mathml(SAME.values())


def test_a_command_holds_for_later_formulas():
    reader = MathJax()
    assert (
        reader.read(r"\newcommand{\lim}{L} \newcommand{\B}{B_\lim}\newcommand{\bad}{\no}").tex == ""
    )
    assert reader.read(r"\B \tag{A1} \label{b}") == (
        r"\newcommand{\lim}{L}\newcommand{\B}{B_\lim}\B",
        "A1",
        "b",
    )


@pytest.mark.slow
def test_environments_and_tags_are_typeset_and_numbered():
    notebook(
        "model.ipynb",
        "md # Model\n\n\\begin{equation}\n\\omega = 1 \\label{first}\n\\end{equation}",
        "md \\begin{align*}\n\\kappa &= 2\n\\end{align*}\n\n$$ \\zeta \\tag{K7} $$ (own)",
        "md \\begin{align}\n\\xi &= 3\n\\end{align}\n\nSee {eq}`first` and {eq}`own`.",
    )
    year = own_year(section={"notebook": "model.ipynb"})
    report = Report(tacbook.build(year))
    for text in (report.html_text("omp08"), report.pdf_text, report.word_text):
        assert "See (2.1) and (K7)." in text and text.count("(K7)") == 2
    assert "begin" not in report.pdf_text + report.word_text
    assert len(report.pages["omp08"].select(".equation math")) == 4
    assert contents(tacbook.build(year, "again")) == contents(report.folder)


@pytest.mark.slow
def test_all_that_cannot_be_typeset_is_reported_at_once():
    notebook("model.ipynb", r"md $\ce{CO2}$", r"md $\Fmsy$ and $x$", r"md $$x \right)$$")
    with pytest.raises(tacbook.BuildError) as failure:
        tacbook.build(own_year(section={"notebook": "model.ipynb"}))
    advice = [r"as \mathrm{CO_2}", r"spelling of \Fmsy", r"each \left its \right"]
    for cell, (line, words) in enumerate(
        zip(str(failure.value).splitlines(), advice, strict=True), 1
    ):
        assert line.startswith(f"model.ipynb, cell {cell}: ") and words in line
