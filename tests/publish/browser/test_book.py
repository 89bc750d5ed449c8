"""The HTML book, as it is read."""

import pytest


def opened(page, report, address):
    page.goto(f"{(report.folder / 'html').as_uri()}/{address}")
    return page


@pytest.mark.slow
@pytest.mark.parametrize(
    ("year", "query", "found"),
    [("2008", "90 776", "90\u00a0776"), ("example", "OMP.15", "(OMP.15)")],
)
def test_the_search_lands_on_a_tonnage_or_an_equation(page, report_of, year, query, found):
    opened(page, report_of(year), f"search.html?q={query}").locator("ul.search a").first.click()
    page.wait_for_load_state()
    assert found in page.locator(":target").text_content()


@pytest.mark.slow
def test_a_limit_leads_to_its_equation_and_that_to_its_reading(page, report_of):
    opened(page, report_of("2008"), "index.html").get_by_role(
        "link", name="Directed sardine TAC"
    ).click()
    statement = page.locator(".together:has(:target)")
    assert "(A.2)" in statement.text_content()
    statement.get_by_role("link", name="the other cases of A.2").click()
    assert "prints A.2 only as it applied" in page.locator("li:has(:target)").text_content()


@pytest.mark.slow
def test_a_link_to_an_equation_leaves_its_title_in_view(page, report_of):
    opened(page, report_of("2008"), "omp08-appendix.html#omp08-equation-a-3").wait_for_timeout(1500)
    title = page.locator(".together:has(:target) p").first.bounding_box()
    bar = page.locator(".bd-header-article").bounding_box()
    assert bar["y"] + bar["height"] <= title["y"] < 300


@pytest.mark.slow
def test_the_bar_over_a_mean_is_as_wide_as_its_letter(page, report_of):
    opened(page, report_of("2008"), "omp08-appendix.html")
    letter = page.locator("#omp08-equation-a-3 mover > :first-child")
    assert letter.evaluate("each => parseFloat(getComputedStyle(each).borderTopWidth)") >= 1
    assert letter.bounding_box()["width"] > 6


@pytest.mark.slow
def test_the_what_if_page_is_in_the_sidebar(page, report_of):
    opened(page, report_of("2008"), "omp08.html").locator(".bd-sidebar-primary").get_by_text(
        "What if"
    ).click()
    assert page.url.endswith("what-if.html")


@pytest.mark.slow
def test_a_link_to_a_reading_marks_it(page, report_of):
    opened(page, report_of("2008"), "omp08-appendix.html")
    page.get_by_role("link", name="the other cases of A.2").first.click()
    page.wait_for_load_state()
    colour = page.locator("li:has(:target)").evaluate("e => getComputedStyle(e).backgroundColor")
    assert colour != "rgba(0, 0, 0, 0)"


def found_by(page, report, query):
    opened(page, report, f"search.html?q={query}").get_by_text("Search finished").wait_for()
    return [each.get_attribute("href") for each in page.locator("ul.search a").all()]


@pytest.mark.slow
def test_the_search_for_an_item_finds_only_the_pages_that_have_it(page, report_of):
    report = report_of("2008")
    names = [name for name, each in report.pages.items() if each.find("article")]
    having = {f"{name}.html" for name in names if "A.3" in report.html_text(name)}
    assert {each.partition("#")[0] for each in found_by(page, report, "A.3")} == having
    assert found_by(page, report, "Table 2.1") == ["omp08.html#omp08-data"]


@pytest.mark.slow
def test_a_wide_table_on_a_phone_says_so_and_keeps_its_row_names(page, report_of):
    page.set_viewport_size({"width": 300, "height": 700})
    opened(page, report_of("2008"), "omp08-appendix.html").wait_for_timeout(600)
    holder = page.locator('.pst-scrollable-table-container[tabindex="0"]').first
    assert "Scroll" in holder.evaluate("each => getComputedStyle(each, '::before').content")
    name = holder.locator("tbody td").first
    before = name.bounding_box()["x"]
    assert holder.evaluate("each => { each.scrollLeft = 999; return each.scrollLeft }") > 0
    assert name.bounding_box()["x"] == pytest.approx(before, abs=1)
