"""Second calculation of the initial limits under OMP-08. Masses inside are in kt."""

import math


def kilotonnes(section, key):
    if section.get(key) is None:
        raise ValueError(f"{key} is missing")
    return section[key] / 1000


def sardine_tac(biomass, previous):
    proportional = 0.1112572 * biomass  # A.1
    floor = 0.8 * min(previous, 255)
    if biomass < 800:  # A.2
        floor = floor * (biomass - 250) / 550 + max(proportional, 90) * (800 - biomass) / 550
    return min(max(proportional, floor, 90), 500)


def anchovy_tac(biomass, previous):
    unconstrained = 0.12 * 0.85 * 300 * (0.7 + 0.3 * biomass / 1380.28)  # A.3
    return min(max(unconstrained, 0.75 * min(previous, 330), 120), 600)  # A.4


def limits(year, section):
    """Return the limits in unrounded tonnes; raise ValueError naming a refused key."""
    sardine = kilotonnes(section, "sardine_biomass_t")
    anchovy = kilotonnes(section, "anchovy_biomass_t")
    previous_sardine = kilotonnes(section, "previous_sardine_tac_t")
    previous_anchovy = kilotonnes(section, "previous_anchovy_tac_t")
    if sardine < 250:
        raise ValueError("sardine_biomass_t is below 250 kt, where there is no formula")
    if anchovy < 400:
        raise ValueError("anchovy_biomass_t is below 400 kt, where there is no formula")

    initial = anchovy_tac(anchovy, previous_anchovy)
    gamma = 0.1 + 0.1 / (1 + math.exp(-0.00025 * (sardine - 2000) / 0.1))
    return {
        "sardine_tac": 1000 * sardine_tac(sardine, previous_sardine),
        "anchovy_initial_tac": 1000 * initial,
        "sardine_initial_tab": 1000 * (gamma * initial + 3.5),  # A.5
    }
