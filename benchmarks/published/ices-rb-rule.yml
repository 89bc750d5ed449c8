# For published_answers.py, which sets its result against that of the R package cat3advice.
title: the ICES rb rule for western Channel plaice
inputs:
  previous_advice: {symbol: A_y, means: 'Advice for {Y-1}', unit: t, carried_from: advice}
tables:
  survey:
    index: {symbol: I, means: Biomass index, lag: 2}
parameters:
  w: {means: Multiple of the lowest index that is the trigger, value: 1.4}
  m: {means: Precautionary multiplier, value: 0.5}
equations:
  r:
    means: Trend in the index
    formula: mean(index, Y-3, Y-2) / mean(index, Y-6, Y-4)
  b:
    means: Biomass safeguard
    formula: index[Y-2] / (w * lowest(index, 2003, Y-2))
    at_most: {no safeguard: 1}
  unclamped:
    symbol: A^{*}_{y+1}
    means: Advice before the stability clause
    unit: t
    formula: previous_advice * r * b * m
  advice:
    symbol: A_{y+1}
    means: Catch advice
    unit: t
    cases:
      - when: b == 1
        formula: unclamped
        at_least: {largest decrease: 0.7 * previous_advice}
        at_most: {largest increase: 1.2 * previous_advice}
      - formula: unclamped
notation: {y: Y-1}
limits: [advice]
