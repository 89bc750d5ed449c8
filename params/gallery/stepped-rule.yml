# A TAC that moves in steps, and stands for three years.
title: the stepped rule
reference: >-
  ICCAT. 2024. Recommendation 24-10, on conservation and management measures, including a
  management procedure, for North Atlantic swordfish.
introduction: >-
  Like ICCAT's procedure for North Atlantic swordfish, this keeps the catch constant while an index
  stays within a band. Its steps and its base catch are illustrative.
every: {years: 3, from: 2025}

inputs:
  previous_tac: {symbol: 'TAC_{y-1}', means: 'TAC for {Y-1}', unit: t, carried_from: tac}

tables:
  indices:
    index: {symbol: I, means: Combined index, lag: 2, allowed: at least 0}

parameters:
  base: {symbol: 'TAC_{base}', means: TAC while the index is near its base, value: 12000, unit: t}
  n: {means: Years in the recent mean, value: 3, allowed: 1 to 6}

equations:
  ratio:
    number: 1
    symbol: I_{rat}
    means: Recent index over that of 2017 to 2019
    formula: mean(index, Y-1-n, Y-2) / mean(index, 2017, 2019)
  step:
    number: 2
    symbol: s
    means: Multiple of the base TAC
    decimals: 2
    formula: lookup(ratio, [0.5, 0.75, 1.2, 1.4], [0.5, 0.75, 1, 1.15, 1.3])
  tac:
    number: 3
    symbol: TAC_y
    means: TAC
    unit: t
    formula: step * base

limits: [tac]

provisos:
  illustrative:
    equations: [tac]
    says: >-
      This rule is modelled on ICCAT's procedure for North Atlantic swordfish. The steps and the
      base catch that it specifies are illustrative, and are not ICCAT's.

comments:
  step:
    equations: [tac]
    says: >-
      The recent index is {percent(ratio)} of its mean for 2017 to 2019. That puts the TAC at
      {percent(step)} of the base of {base}, which is {tac}.
