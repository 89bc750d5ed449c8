# A catch in proportion to a smoothed survey index.
title: the smoothed index rule
reference:
  - >-
    Holt, C.C. 2004. Forecasting seasonals and trends by exponentially weighted moving averages.
    International Journal of Forecasting 20: 5–10.
  - >-
    ICES. 2012. ICES implementation of advice for data-limited stocks in 2012 in its 2012 advice.
    ICES CM 2012/ACOM:68.
introduction: >-
  The TAC is a fixed share of the survey biomass, as in ICES's rule with a proxy for fishing
  mortality. The biomass is first smoothed by an exponentially weighted mean. The values are
  illustrative.

inputs:
  previous_tac: {symbol: 'TAC_{y-1}', means: 'TAC for {Y-1}', unit: t, carried_from: tac}

tables:
  surveys:
    biomass: {symbol: B, means: Survey biomass, unit: t}

parameters:
  weight: {symbol: w, means: Weight of the newest survey, value: 0.3, allowed: 0 to 1}
  rate: {symbol: h, means: Harvest rate, value: 0.12, allowed: 0 to 1}

equations:
  smooth:
    number: 1
    symbol: S
    means: Smoothed biomass
    unit: t
    each_year: {from: 2017, before: biomass}
    cases:
      - when: given(biomass)
        formula: weight * biomass + (1 - weight) * smooth[year-1]
      - label: no survey
        formula: smooth[year-1]
  tac:
    number: 2
    symbol: TAC_y
    means: TAC
    unit: t
    formula: rate * smooth[Y-1]
    at_least: {largest decrease: 0.8 * previous_tac}
    at_most: {largest increase: 1.2 * previous_tac}

limits: [tac]

provisos:
  illustrative:
    equations: [tac]
    says: >-
      This rule takes only its form from the works cited. Its harvest rate and its smoothing weight
      are illustrative, and are not from ICES.

comments:
  harvest rate:
    when: applied(tac) == "within the bounds"
    says: >-
      The smoothed biomass for {Y-1} is {smooth[Y-1]}. A harvest rate of {percent(rate)} puts the
      TAC at {tac}, which is within 20% of last year's.
  bounded:
    for_each: [{change: increase, verb: rise}, {change: decrease, verb: fall}]
    when: applied(tac) == "largest {change}"
    says: >-
      The smoothed biomass for {Y-1} is {smooth[Y-1]}. A harvest rate of {percent(rate)} would give
      {rate * smooth[Y-1]}, but the TAC may {verb} by no more than 20%, which holds it at {tac}.
