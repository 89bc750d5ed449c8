# Advice that follows the trend in an index, and stands for two years.
title: the rfb ratio rule
reference: >-
  ICES. 2022. ICES technical guidance for harvest control rules and stock assessments for stocks in
  categories 2 and 3. ICES Advice 2022, section 16.4.11.
introduction: >-
  This is the form of the ICES rfb rule. Its reference length and its trigger are illustrative.
notation: {y: Y-1}
every: {years: 2, from: 2023}

inputs:
  previous_advice: {symbol: A_y, means: 'Advice for {Y-1}', unit: t, carried_from: advice}

tables:
  survey:
    index: {symbol: I, means: Biomass index, lag: 2, allowed: at least 0}
  lengths:
    mean_length: {symbol: '\bar{L}', means: Mean length in the catch, unit: cm, lag: 2}

parameters:
  reference_length: {symbol: 'L_{F=M}', means: Mean length when F equals M, value: 34, unit: cm}
  trigger: {symbol: 'I_{trigger}', means: Index below which the advice is cut, value: 0.8}
  m: {means: Precautionary multiplier, value: 0.95, allowed: 0 to 1}

equations:
  r:
    means: Trend in the index
    formula: mean(index, Y-3, Y-2) / mean(index, Y-6, Y-4)
  f:
    means: Length factor
    formula: mean_length[Y-2] / reference_length
  b:
    means: Biomass safeguard
    formula: index[Y-2] / trigger
    at_most: {no safeguard: 1}
  unclamped:
    symbol: A^{*}_{y+1}
    means: Advice before the stability clause
    unit: t
    formula: previous_advice * r * f * b * m
  advice:
    symbol: A_{y+1}
    means: Catch advice
    unit: t
    cases:
      - when: b < 1
        label: index below its trigger
        formula: unclamped
      - formula: unclamped
        at_least: {largest decrease: 0.7 * previous_advice}
        at_most: {largest increase: 1.2 * previous_advice}

limits: [advice]

provisos:
  illustrative:
    equations: [advice]
    says: >-
      This rule has the form of the ICES rfb rule. The reference length and the trigger that it
      specifies are illustrative, and are not from ICES.

comments:
  factors:
    topic: the factors
    equations: [unclamped]
    says: >-
      The recent index is {percent(r)} of its level in the three years before, and the mean length
      is {percent(f)} of its reference. With a safeguard of {percent(b)} and a multiplier of
      {percent(m)}, they turn last year's advice into {unclamped}.
  stable already:
    topic: the factors
    when: b >= 1 and advice == unclamped
    says: The change is small enough that the stability clause does not alter it.
  stability:
    topic: the factors
    when: b >= 1 and advice != unclamped
    says: The index is not below its trigger, so the stability clause limits the change.
  no stability:
    topic: the factors
    when: b < 1
    says: The index is below its trigger, so the stability clause does not apply.
