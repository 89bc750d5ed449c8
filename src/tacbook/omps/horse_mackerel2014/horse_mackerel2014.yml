# The 2014 OMP for horse mackerel: the pelagic PUCL and the midwater TAC. Masses are in tonnes.
# The document sets the limits for year y + 1, so its y is Y-1 here.
title: horse mackerel OMP-2014
reference: >-
  Furman, L.B. 2015. The 2014 Operational Management Procedure for the South African horse
  mackerel resource.
years: 2015-2018
years_inferred: the four-yearly review
introduction: >-
  The OMP sets a total allowable catch (TAC) for the midwater trawl fishery, from its catch per
  unit effort (CPUE) and the autumn demersal survey. It also sets a precautionary upper catch
  limit (PUCL) on the pelagic fishery's bycatch. This chapter follows Furman (2015).
notation: {y: Y-1}
italics: [Desert Diamond]
substantial: 3%  # the document has no guide of its own, so this is hake's

inputs:
  previous_tac:
    symbol: TAC_{y}
    means: Midwater TAC for {Y-1}
    unit: t
    plausible: 5000 to 150000
    stock: horse mackerel
    carried_from: midwater_tac

tables:
  series:
    means: Horse mackerel CPUE, surveys and bycatch
    cpue:
      symbol: CPUE
      means: Standardised midwater CPUE
      note: The CPUE is the Desert Diamond's alone.
      allowed: at least 0
      lag: 2
      restated: whole  # by each rerun of the GLM
    survey:
      symbol: aut
      means: Autumn survey biomass
      unit: t
      plausible: 5000 to 5000000
    bycatch:
      symbol: bycatch
      means: Pelagic bycatch
      note: The bycatch for {Y-1} is counted to the end of November.
      unit: t
      plausible: 25 to 100000
      may_be_zero: true
      restated: latest  # it is first given to the end of November

logbooks: {method: trawls, table: series}  # Appendix A

parameters:
  three_year_pucl:
    symbol: PUCL_{3}
    means: Bycatch allowed over three years
    value: 15589
    unit: t
    allowed: 0 to 5000000
    source: Table 1
  x_decr:
    symbol: X_{decr}
    means: Largest decrease, as a proportion
    value: 0.15
    allowed: 0 to 1
    source: Table 1
  x_incr:
    symbol: X_{incr}
    means: Largest increase, as a proportion
    value: 0.1
    allowed: 0 to 1
    source: Table 1
  i_decr:
    symbol: I_{decr}
    means: Index for the largest decrease
    value: 0.84
    allowed: at least 0
    source: Table 1
  i_incr:
    symbol: I_{incr}
    means: Index for the largest increase
    value: 1.01
    allowed: above 0
    source: Table 1
  w:
    symbol: w
    means: Weight on CPUE, against the survey
    value: 0.85
    allowed: 0 to 1
    source: Table 1

shapes:
  uses_survey: w < 1 and count(given(survey), Y-3, Y-1) == 3

equations:
  pucl_unconstrained:
    heading: The PUCL
    prose: >-
      Bycatch is limited over three years at a time, so that a year of strong recruitment can
      draw on what the years before it left.
    number: 1
    symbol: PUCL_{y+1}
    means: What is left of the three-year allowance
    unit: t
    formula: three_year_pucl - bycatch_latest - bycatch_earlier
  bycatch_latest:
    part_of: 1
    symbol: bycatch_{y}
    means: Pelagic bycatch for {Y-1}
    unit: t
    detail: true
    formula: bycatch[Y-1]
  bycatch_earlier:
    part_of: 1
    symbol: bycatch_{y-1}
    means: Pelagic bycatch for {Y-2}
    unit: t
    detail: true
    formula: bycatch[Y-2]
  pucl:
    part_of: 1
    symbol: PUCL_{y+1}
    means: Horse mackerel PUCL, pelagic fishery
    unit: t
    formula: pucl_unconstrained
    at_least:
      no less than zero: 0

  midwater_tac:
    heading: The midwater TAC
    prose: >-
      Last year's TAC is scaled by a multiplier that rises with the abundance index, between a
      largest decrease and a largest increase.
    number: 2
    symbol: TAC_{y+1}
    means: Horse mackerel TAC, midwater trawl
    unit: t
    formula: tac_multiplier * previous_tac
  tac_multiplier:
    number: 3
    symbol: \Delta_{y}
    means: Multiplier on last year's TAC
    cases:
      - when: index < i_decr
        label: largest decrease
        formula: 1 - x_decr
      - when: i_decr <= index < i_incr
        label: between the thresholds
        formula: 1 - x_decr + (x_incr + x_decr) / (i_incr - i_decr) * (index - i_decr)
      - when: index >= i_incr
        label: largest increase
        formula: 1 + x_incr

  weighted_index:
    heading: The abundance index
    prose: >-
      Each series' recent mean is measured against its mean over the baseline years. If a survey
      is missing from the window, all the weight goes on CPUE.
    number: 4
    symbol: I_{y}
    means: Weighted index
    detail: true
    formula: w * cpue_index + (1 - w) * survey_index
  index:
    part_of: 4
    symbol: I_{y}
    means: Index of abundance
    cases:
      - when: uses_survey
        in_words: no survey is missing
        label: CPUE and survey
        formula: weighted_index
      - label: CPUE alone (w = 1)
        formula: cpue_index
  cpue_index:
    number: 5
    symbol: I_{y}^{cpue}
    means: CPUE index
    formula: 7 * sum(cpue, Y-4, Y-2) / (3 * sum(cpue, 2003, 2009))
  survey_index:
    number: 5
    symbol: I_{y}^{aut}
    means: Survey index
    formula: 7 * sum(survey, Y-3, Y-1) / (3 * sum(survey, 2003, 2009))

limits: [midwater_tac, pucl]
only: [pucl, midwater_tac]

requirements:
  the thresholds are in order:
    limits: [midwater_tac]
    holds: i_decr < i_incr
  CPUE baseline above zero:
    limits: [midwater_tac]
    holds: sum(cpue, 2003, 2009) > 0
    about: cpue[2003]
    otherwise: the baseline for 2003–2009 is zero, so the index cannot be divided by it
  survey baseline above zero:
    limits: [midwater_tac]
    when: uses_survey
    holds: sum(survey, 2003, 2009) > 0
    about: survey[2003]
    otherwise: the baseline for 2003–2009 is zero, so the index cannot be divided by it

notes:
  allowance used up:
    when: pucl_unconstrained < 0 and not decided(pucl)
    equations: [pucl_unconstrained, pucl]
    warning: >-
      Equation 1 gives {pucl_unconstrained}, since the last two years' bycatch exceeds the
      three-year allowance. The PUCL is set to zero.
  allowance used up, after a departure:
    when: pucl_unconstrained < 0 and decided(pucl)
    equations: [pucl_unconstrained, pucl]
    warning: >-
      Equation 1 gives {pucl_unconstrained}, since the last two years' bycatch exceeds the
      three-year allowance. The procedure therefore gives a PUCL of zero.
  survey missing:
    when: count(given(survey), Y-3, Y-1) < 3
    equations: [index]
    note: >-
      The autumn survey is missing for {years(not given(survey), Y-3, Y-1)}, so w is set to 1 and
      the index rests on CPUE alone.

# What the report says of the year. Comments with one topic make a paragraph, in this order.
comments:
  both series:
    topic: midwater trawl
    when: applied(index) == "CPUE and survey"
    says: >-
      Recent CPUE is {percent(cpue_index)} of its mean for 2003–2009, and recent survey biomass
      {percent(survey_index)}.
  CPUE alone:
    topic: midwater trawl
    when: applied(index) == "CPUE alone (w = 1)"
    says: Recent CPUE is {percent(cpue_index)} of its mean for 2003–2009.
  changed:
    for_each:
      - {verb: rises, change: tac_multiplier - 1, is: ==, end: .}
      - {verb: falls, change: 1 - tac_multiplier, is: ==, end: .}
      - {verb: rises, change: tac_multiplier - 1, is: '!=', end: ', the most allowed.'}
      - {verb: falls, change: 1 - tac_multiplier, is: '!=', end: ', the most allowed.'}
    topic: midwater trawl
    equations: [midwater_tac]
    when: '{change} > 1e-12 and applied(tac_multiplier) {is} "between the thresholds"'
    says: The abundance index is {index}, so the midwater TAC {verb} by {percent({change})}{end}
  unchanged:
    topic: midwater trawl
    equations: [midwater_tac]
    when: abs(tac_multiplier - 1) <= 1e-12
    says: The abundance index is {index}, so the midwater TAC is unchanged.
  the neutral index:  # where equation 3 gives 1
    topic: midwater trawl
    equations: [tac_multiplier]
    says: >-
      The TAC would be unchanged at an index of
      {i_decr + x_decr / ((x_incr + x_decr) / (i_incr - i_decr))}.
  some allowance is left:
    topic: pelagic bycatch
    when: applied(pucl) == "within the bounds"
    says: The PUCL is the three-year allowance less the last two years' bycatch.
  no allowance is left:
    topic: pelagic bycatch
    when: applied(pucl) == "no less than zero"
    says: The last two years' bycatch used up the three-year allowance, so the PUCL is zero.
  the bycatch:
    topic: pelagic bycatch
    equations: [pucl_unconstrained]
    says: >-
      The allowance is {three_year_pucl} over three years; {bycatch_earlier} was taken in {Y-2}, and
      {bycatch_latest} up to the end of November {Y-1}.

readings:
  delta:  # it applies where the year file names trawls
    means: the constant δ in the CPUE model
    equations: [cpue_index]
    says: >-
      Appendix A gives δ both as 0.129262 kg/m² and as 10% of the mean CPUE of 2003 to 2013. With
      effort in m² these can be far apart, and a δ that is too large flattens the index.
    options:
      printed: the printed value
      from_data: 10% of the mean over the trawls of those years, or of all years if there are none
  the windows:
    equations: [cpue_index, pucl]
    says: >-
      For the limits of a year, y is the year before. Each window is fixed, and does not slide
      back over a gap.
  the floor on the PUCL:
    equations: [pucl]
    says: >-
      The bycatch of year y is counted to the end of November. The document sets no floor on the
      PUCL, which is kept from going below zero.
  missing values:
    equations: [index]
    says: >-
      Any survey missing from the window sets w to 1. Missing CPUE is refused, and so is a gap in
      the baseline of a series that is used.

review:
  adopted: 2014
  appendix: B
  checklist:
    - Are the survey or CPUE indices well outside the range seen when the OMP was tested?
    - Has selectivity at length in a main fishery moved away from what the models assumed?
    - Is recruitment outside the range that the Reference Set projected?
    - Have revised data departed from what the models were fitted to?
    - Have catches repeatedly differed much from the TACs?
    - Have regulations or fishing practice changed enough to bias the standardised CPUE?
    - Does the routine updated assessment give results outside the range that was tested?

figures:
  rule:
    caption: The horse mackerel limits for {Y} against the values that set them.
    against: index
    up_to: 1.7
    x_label: Abundance index
    y_label: Midwater TAC
    draw: {Limit: midwater_tac}
    marks: {Largest decrease: i_decr, Largest increase: i_incr}
    beside:
      against: bycatch_latest
      up_to: 16000
      x_label: Bycatch in {Y-1}
      y_label: PUCL
      draw: {Limit: pucl}
