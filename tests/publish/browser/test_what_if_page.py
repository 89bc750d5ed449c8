"""The what-if page in a real browser, against calculate."""

import json
import random
import shlex
from pathlib import Path
from urllib.parse import quote

import pytest

import tacbook
from samples.herring import RULE, herring_year
from support.files import ROOT, load_yaml, write
from support.programs import run
from support.what_if_pages import READ, one_section, opened
from support.years import BUILT_IN, year_file
from tacbook.equations import Step, trace
from tacbook.equations import expressions as nodes


def check(page, results, changes):
    """Returns the cases and bounds that applied, with their steps."""
    shown = page.evaluate(READ, "&".join(f"{k}={quote(str(v))}" for k, v in changes.items()))
    try:
        (expected,) = results.what_if(changes).calculations.values()
    except tacbook.InputError:
        assert shown["reasons"], changes
        assert {text for text, _ in shown["limits"].values()} == {"no answer"}, changes
        return {"refused"}
    assert shown["reasons"] == [], changes
    for limit in expected.rule.limits:
        text, value = shown["limits"][f"{expected.name}.{limit.name}"]
        assert float(value) == pytest.approx(expected.limits[limit.name], rel=1e-10, abs=1e-7), (
            changes
        )
        digits = expected.wording.amount(limit.step).removesuffix(limit.step.unit.reported_symbol)
        assert text == digits.replace("\u00a0", "").replace("−", "-"), changes
    steps = [each for each in expected.steps if each not in expected.rule.unlisted]
    assert shown["applied"] == {each.id: "; ".join(expected.applied(each)) for each in steps}, (
        changes
    )
    return {(step.id, label) for step in steps for label in expected.applied(step)}


def random_changes(results, rng):
    ((name, stated),) = results.to_dict()["procedures"].items()
    (calculation,) = results.calculations.values()
    used = {each.id for each in calculation.rule.reachable}
    values = {
        k: v
        for k, v in stated["inputs"].items()
        if k in used or k.replace("_t.", ".").removesuffix("_t") in used
    }
    changes, together = {}, 2 ** rng.uniform(-1.2, 0.8)
    for key, value in values.items():
        if "vessel" in key:
            changes |= (
                {key: rng.choice(["Africana", "Compass Challenger"])} if rng.random() < 0.3 else {}
            )
        elif key[-4:].isdigit():
            is_missed = rng.random() < (0.15 if "survey" in key else 0.004)
            changes[key] = (
                "NA" if is_missed else f"{value * together ** (int(key[-4:]) > 2014):.6g}"
            )
        elif rng.random() < (0.1 if "west" in key else 0.7):
            changes[key] = f"{value * 2 ** rng.uniform(-3, 2.5):.6g}"
    for key, value in stated["parameters"].items():
        if rng.random() < (0.7 if value is None else 0.03):
            changes[f"parameters.{key}"] = f"{(value or 700_000) * rng.uniform(0.5, 1.6):.6g}"
    for reading in calculation.open_readings:
        changes[f"readings.{reading.name}"] = rng.choice(list(reading.options))
    return {f"{name}.{key}": value for key, value in changes.items()}


def named_cases(calculation):
    """Every labelled case that a limit could take."""
    return {
        (step.id, case.label)
        for step in trace.quantities_used(each.step for each in calculation.rule.limits)
        if isinstance(step, Step) and "_lag" not in step.id
        for expr in nodes.within(step.formula)
        if isinstance(expr, nodes.Cases)
        for case in expr.cases
        if case.label
    }


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
def test_random_cases_agree_with_calculate_and_reach_every_case(page, name):
    results, rng, reached = one_section(name), random.Random(1), set()
    opened(page, results)
    for _ in range(200 if name == "omp14" else 80):
        changes = random_changes(results, rng)
        if name == "anchovy2021" and rng.random() < 0.8:
            changes["anchovy2021.previous_anchovy_tac_kt"] = rng.randrange(100, 400)
            changes["anchovy2021.anchovy_biomass_t"] = rng.randrange(50_000, 1_000_000)
        reached |= check(page, results, changes)
    assert reached >= {*named_cases(results.calculations[name]), "refused"}


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
def test_every_worked_case_opens_with_its_own_limits_and_bounds(page, name):
    for case in load_yaml(ROOT / "tests" / "cases" / f"{name}.yml"):
        if "limits" in case:
            results = tacbook.calculate(year_file(name, case["section"], case["year"]))
            opened(page, results)
            assert "refused" not in check(page, results, {})


def test_an_exact_limit_has_no_zeros_after_it(page):
    rule = {
        "title": "the rate rule",
        "inputs": {"index": {"means": "Index"}},
        "equations": {"rate": {"means": "Rate", "formula": "0.7 * index"}},
        "limits": ["rate"],
    }
    write(json.dumps(rule), "rule.yml")
    opened(page, tacbook.calculate(year_file("fish", {"procedure": "rule.yml", "index": 0.8})))
    for typed, printed in (("0.8", "0.56"), ("0.9", "0.63"), ("0.800001", "0.56000")):
        shown = page.evaluate(READ, f"fish.index={typed}")
        assert shown["limits"]["fish.rate"][0] == printed
        assert page.locator("tr.changed").count() == (1 if printed == "0.63" else 0)


@pytest.mark.slow
def test_a_value_is_read_or_refused_as_calc_does(page):
    results = tacbook.calculate("2008")
    opened(page, results)
    for typed in (
        *(
            "333000",
            "333 000",
            "3.33e5",
            "333,000",
            "333,000.5",
            "333.000,5",
            "1,333,000",
            "333000,5",
        ),
        *(
            "250000",
            "249999.999",
            "333",
            "0",
            "-5",
            "",
            "lots",
            "1e99",
            "0x50000",
            "Infinity",
            "33 30 00",
        ),
    ):
        check(page, results, {"omp08.sardine_biomass_t": typed})
    for key in ("OMP08.Sardine Biomass kt", "omp08.sardine_biomas_t", "omp8.beta", "__proto__"):
        check(page, results, {key: 333})


def test_a_users_procedure_works_and_no_text_becomes_markup(page):
    nasty = "</script><img src=x onerror=alert(1)><!--"
    write(
        RULE.replace("label: tapered", f"label: '{nasty}'").replace(
            "Herring TAC\n", f"'{nasty}'\n"
        ),
        "herring.yml",
    )
    results = tacbook.calculate(herring_year())
    opened(page, results)
    assert ("tac", nasty) in check(page, results, {"herring.parameters.threshold_kt": 900})
    for changes in (
        {"herring.previous_tac_t": nasty},
        {f"herring.{nasty[:13]}": 1},
        {nasty[:13]: 1},
    ):
        assert check(page, results, changes) == {"refused"}
        assert nasty[:13] in page.inner_text("body")
        assert page.locator("img").count() == 0
        assert "img" not in page.inner_text("#command")


@pytest.mark.slow
def test_the_built_page_works_by_keyboard_on_a_phone_and_gives_its_command(page, report_of):
    report = report_of("2008")
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto((report.folder / "html" / "index.html").as_uri())
    page.get_by_role("link", name="what-if page").click()
    tac, point = page.locator("output[name='omp08.sardine_tac']"), page.locator(".point").first
    assert (tac.text_content(), page.get_by_text("Not the recommendation").count()) == ("90776", 1)
    before = float(point.get_attribute("cx"))
    for key in ("Tab", "Tab", "Tab", "PageUp"):  # past Reset and the link, to the first slider
        page.keyboard.press(key)
    assert int(tac.text_content()) > 90776
    assert float(point.get_attribute("cx")) > before
    page.keyboard.press("Tab")
    page.keyboard.type("312822")
    assert page.url.endswith("#omp08.sardine_biomass_t=312822")
    assert tac.text_content() == "94563"  # 129 948.8 × 62.822 / 550 + 90 000 × 487.178 / 550
    assert "sliding floor" in page.inner_text(".outcome")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert (
        "94 563 t" in run(*shlex.split(page.inner_text("#command"))[1:], cwd=report.folder).stdout
    )
    page.get_by_role("button", name="Reset").press("Enter")
    assert (tac.text_content(), Path(page.url).name) == ("90776", "what-if.html")
