"""An invented study of the herring rule, for tests to change."""

from samples.herring import SURVEYS, herring_year
from support.files import write

STUDY = """start: 2031.yml
years: 10
simulations: 400
seed: 1
stocks:
  herring:
    natural_mortality: 0.8
    weight_g: [5, 20, 40, 55, 60]
    maturity: [0, 0.5, 1, 1, 1]
    numbers_bn: [90, 36, 15, 6, 3]
    recruitment: {curve: beverton_holt, unfished_bn: 110, steepness: 0.7, sigma: 0.5}
    risk_threshold_t: 900000
fleets:
  purse_seine: {stock: herring, catch: tac, month: 4, selectivity: [0.1, 0.6, 1, 1, 1]}
observations:
  surveys.biomass: {stock: herring, month: 10.5, selectivity: [0, 1, 1, 1, 1], bias: 0.9, cv: 0.25}
"""


def study(more="", *changes):
    """``changes`` is pairs of old and new text."""
    herring_year()
    write(SURVEYS.removesuffix("2031,1000000\n"), "surveys.csv")
    text = STUDY + more
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return write(text, "study.yml")
