"""Opening a what-if page, and reading it."""

import tacbook
from support.files import ROOT, load_yaml, write
from support.years import year_file
from tacbook.publish.companions.what_if.page import what_if_page

READ = """address => {
  history.replaceState(null, "", "#" + address);
  dispatchEvent(new HashChangeEvent("hashchange"));
  const all = (selector, pair) =>
    Object.fromEntries([...document.querySelectorAll(selector)].map(pair));
  return {
    limits: all("output", (each) => [each.name, [each.textContent, each.dataset.value]]),
    applied: all("[data-step]", (row) => [row.dataset.step, row.lastChild.textContent]),
    reasons: [...document.querySelectorAll(".refusal p")].map((each) => each.textContent),
  };
}"""


def opened(page, results, address=""):
    page.goto("about:blank")
    page.goto(f"{write(what_if_page(results), 'what-if.html').resolve().as_uri()}#{address}")


def one_section(name):
    if name in ("omp08", "anchovy2021"):
        return tacbook.calculate({"omp08": "2008", "anchovy2021": "2021"}[name])
    section = load_yaml(ROOT / "params" / "example.yml")[name]
    paths = {k: str(ROOT / "params" / v) for k, v in section.items() if str(v).endswith(".csv")}
    return tacbook.calculate(year_file(name, section | paths, 2022))
