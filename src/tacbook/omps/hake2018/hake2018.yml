# OMP-2018: the TAC for the two Cape hakes, from their CPUE and survey indices. Masses are in kt.
# The document sets the TAC for year y + 1, so its y is Y-1 here.
title: hake OMP-2018
reference: >-
  Ross-Gillespie, A., Butterworth, D.S., Glazer, J.P. and Fairweather, T.P. n.d. The 2018
  Operational Management Procedure for the South African Merluccius paradoxus and M. capensis
  resources. An update of FISHERIES/2018/OCT/SWG-DEM/73.
years: 2019-2022
years_inferred: the four-yearly review
introduction: >-
  One total allowable catch (TAC) covers the two Cape hakes, M. paradoxus and M. capensis. It
  follows their commercial catch per unit effort (CPUE) and the demersal surveys on both coasts.
  This chapter follows Ross-Gillespie et al. (n.d.).
notation: {y: Y-1, running_year: 'y\prime'}
italics: [M. paradoxus, M. capensis, M. paradoxus/capensis, Africana]
substantial: 3%  # Appendix D's guide

dimensions:  # each member has its label in the document's symbols
  species: {paradoxus: para, capensis: cap}
  coast: {west: WC, south: SC}

inputs:
  previous_tac:
    symbol: TAC_{y}
    means: Hake TAC for {Y-1}
    unit: kt
    plausible: 30 to 500
    stock: hake
    carried_from: tac

tables:
  cpue:  # each rerun of the GLM gives the whole series afresh
    means: Standardised hake CPUE
    '{species}_{coast}':
      by: [species, coast]
      symbol: I^{{coast}\_CPUE,{species}}
      means: M. {species} {coast} coast CPUE
      note: CPUE is the offshore trawl's, standardised afresh each year.
      allowed: at least 0
      lag: 2
      restated: whole
  surveys:
    means: Hake survey estimates
    '{species}_{coast}':
      by: [species, coast]
      symbol: I^{{coast}\_surv,{species}}
      means: M. {species} {coast} coast survey
      note: The surveys are the west coast summer and south coast autumn series.
      unit: kt
      plausible: 1 to 3000
    vessel_{coast}:
      by: coast
      symbol: v^{coast}
      means: Vessel of the {coast} coast survey
      codes: {Africana: 0, commercial: 1, Andromeda: 1, Compass Challenger: 1}
    '{species}_{coast}_se':
      by: [species, coast]
      symbol: SE^{{coast},{species}}
      means: M. {species} {coast} coast survey standard error
      unit: kt
      error_of: '{species}_{coast}'
      may_be_zero: true
  capensis_share:  # for comparison with Table E2 only
    means: M. capensis shares of the catch
    '{coast}':
      by: coast
      symbol: P^{coast}
      means: M. capensis share of the {coast} coast offshore catch
      allowed: 0 to 1
      steady: false
      may_be_zero: true

logbooks: {method: drags, table: cpue}  # Appendices A and B

parameters:
  j0_{species}:
    by: species
    symbol: J_{0}^{species}
    means: Index at which no M. {species} is taken
    value: {paradoxus: 0.132, capensis: 0.24}
    allowed: at least 0
    source: Table 1
  b_{species}:
    by: species
    symbol: b^{species}
    means: Catch of M. {species} per unit of its index
    value: {paradoxus: 88.02, capensis: 35}
    unit: kt
    source: Table 1
  paradoxus_upper_threshold:
    symbol: J^{thresh1,para}
    means: M. paradoxus index below which larger decreases are allowed
    value: 0.75
    allowed: above 0
    source: Table 1
  paradoxus_lower_threshold:
    symbol: J^{thresh2,para}
    means: M. paradoxus index at which the largest decrease is allowed
    value: 0.65
    allowed: at least 0
    source: Table 1
  capensis_threshold:
    symbol: J^{thresh,cap}
    means: M. capensis index that calls for action
    value: 0.6
    allowed: at least 0
    source: Table 1
  largest_decrease_percent:
    symbol: x
    means: Largest decrease of all
    value: 25
    unit: '%'
    allowed: 0 to 100
    source: Table 1
  usual_decrease_percent:
    symbol: d
    means: Largest decrease in a normal year
    value: 5
    unit: '%'
    allowed: 0 to 100
    source: Text
  largest_increase_percent:
    symbol: u
    means: Largest increase
    value: 10
    unit: '%'
    allowed: 0 to 100
    source: Text
  maximum_tac:
    symbol: TAC^{max}
    means: Cap on the TAC
    value: 160
    unit: kt
    source: Text
  fixed_tac:
    symbol: TAC^{fixed}
    means: TAC for 2019 and 2020
    value: 146.431
    unit: kt
    source: Text
  commercial_vessel_factor:
    symbol: f
    means: Calibration of a commercial vessel's survey
    value: 1.25
    allowed: above 0
    source: Text

shapes:
  is_fixed: 2019 <= Y <= 2020
  calibrated:
    means: A survey's estimate as the Africana would have found it
    of: [estimate, vessel]
    cases:
      - when: vessel == "commercial"
        in_words: on a commercial vessel
        label: commercial vessel
        formula: commercial_vessel_factor * estimate
      - formula: estimate
  is_calibrated:
    of: [estimate, vessel]
    formula: year >= 2019 and given(estimate) and vessel == "commercial"

equations:
  tac_unconstrained:
    heading: The TAC
    prose: Each species contributes a catch that rises in a straight line with its index.
    number: 1
    symbol: TAC_{y+1}
    means: TAC before constraints
    unit: kt
    formula: total(catch_{species}, species)
  catch_{species}:
    by: species
    number: 2
    symbol: C_{y+1}^{species}
    means: Intended catch of M. {species}
    unit: kt
    formula: b_{species} * (j_{species} - j0_{species})

  j_paradoxus:
    heading: The species' indices
    prose: >-
      Each is a weighted mean of four series. A survey with no value in its window is dropped,
      and the divisor becomes the sum of the weights that remain.
    number: 3
    symbol: J_{y}^{para}
    means: M. paradoxus index
    formula: >-
      weighted_mean(
        1.0 * j_cpue_paradoxus_west, 0.75 * j_cpue_paradoxus_south,
        0.5 * if_given(j_survey_paradoxus_west), 0.25 * if_given(j_survey_paradoxus_south))
  j_capensis:
    number: 4
    symbol: J_{y}^{cap}
    means: M. capensis index
    formula: >-
      weighted_mean(
        1.0 * j_cpue_capensis_west, 0.75 * j_cpue_capensis_south,
        0.5 * if_given(j_survey_capensis_west), 1.0 * if_given(j_survey_capensis_south))

  j_cpue_{species}_{coast}:
    by: [species, coast]
    heading: The eight series
    prose: >-
      A series' recent level is measured against a fixed baseline. The specification writes
      equation 6 as a ratio of sums. Here each sum is divided by the number of surveys present
      in it, so that a missed survey is left out and never counts as zero.
    number: 5
    symbol: J_{y}^{{coast}\_CPUE,{species}}
    means: M. {species} {coast} coast CPUE index
    formula: sum(cpue.{species}_{coast}, Y-4, Y-2) / sum(cpue.{species}_{coast}, 2010, 2012)
  j_survey_{species}_{coast}:
    by: [species, coast]
    number: 6
    symbol: J_{y}^{{coast}\_surv,{species}}
    means: M. {species} {coast} coast survey index
    formula: >-
      mean(if_given(calibrated_{species}_{coast}), Y-3, Y-1)
      / mean(if_given(surveys.{species}_{coast}), 2011, 2013)

  largest_decrease:
    heading: Constraints
    prose: >-
      The TAC may change only so much in a year, but it may fall further when M. paradoxus is
      scarce. The cap comes last.
    number: 7
    symbol: MaxDecr_{y}
    means: Largest decrease allowed
    unit: '%'
    cases:
      - when: j_paradoxus >= paradoxus_upper_threshold  # printed as <: see the readings
        label: index not low
        formula: usual_decrease_percent
      - when: paradoxus_lower_threshold <= j_paradoxus < paradoxus_upper_threshold
        label: index between the thresholds
        formula: >-
          largest_decrease_percent + (usual_decrease_percent - largest_decrease_percent)
          * ((j_paradoxus - paradoxus_lower_threshold)
             / (paradoxus_upper_threshold - paradoxus_lower_threshold))
      - when: j_paradoxus < paradoxus_lower_threshold
        label: index below both thresholds
        formula: largest_decrease_percent
  tac_constrained:
    symbol: TAC_{y+1}
    means: TAC within the limits on change
    unit: kt
    formula: tac_unconstrained
    at_least:
      largest decrease: (1 - largest_decrease / 100) * previous_tac
    at_most:
      largest increase: (1 + largest_increase_percent / 100) * previous_tac
  tac:
    symbol: TAC_{y+1}
    means: Hake TAC
    unit: kt
    cases:
      - when: is_fixed
        label: fixed
        formula: fixed_tac
      - formula: tac_constrained
        at_most:
          cap: maximum_tac

  calibrated_{species}_{coast}:
    by: [species, coast]
    heading: Surveys by a commercial vessel
    prose: From 2019 on, these are calibrated to the Africana before they enter equation 6.
    symbol: \hat{I}^{{coast}\_surv,{species}}
    means: 'M. {species} {coast} coast survey for #, calibrated'
    unit: kt
    detail: true
    each_year: {from: 2019, before: 'surveys.{species}_{coast}'}
    formula: calibrated(surveys.{species}_{coast}, vessel_{coast})

limits: [tac]

# In a fixed year the indices are shown as far as the data allow. A column left out is not three
# surveys missed.
evidence:
  j_cpue_{species}_{coast}: {when: is_fixed}
  j_survey_{species}_{coast}: {when: is_fixed}
  j_{species}:
    when: is_fixed and has_column(surveys.{species}_west) and has_column(surveys.{species}_south)

requirements:
  the thresholds are in order: paradoxus_lower_threshold < paradoxus_upper_threshold
  the usual decrease is not the larger: usual_decrease_percent <= largest_decrease_percent
  stated if there was a survey:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    each_year: {from: 2019, to: Y-1}
    when: given(surveys.{species}_{coast})
    holds: given(vessel_{coast})
    about: vessel_{coast}
    otherwise: is missing; a survey from 2019 on must name its vessel, as Africana or commercial
  CPUE baseline above zero:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    when: count(given(cpue.{species}_{coast}), Y-4, Y-2) == 3
    holds: sum(cpue.{species}_{coast}, 2010, 2012) > 0
    about: cpue.{species}_{coast}[2010]
    otherwise: the baseline for 2010–2012 is zero, so the index cannot be divided by it
  survey baseline above zero:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    when: count(given(surveys.{species}_{coast}), Y-3, Y-1) > 0
    holds: mean(if_given(surveys.{species}_{coast}), 2011, 2013) > 0
    about: surveys.{species}_{coast}[2011]
    otherwise: the baseline for 2011–2013 is zero, so the index cannot be divided by it
  a survey in the baseline:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    when: not is_fixed and count(given(surveys.{species}_{coast}), Y-3, Y-1) > 0
    holds: count(given(surveys.{species}_{coast}), 2011, 2013) > 0
    about: surveys.{species}_{coast}[2011]
    otherwise: the baseline has no survey; expected at least one in 2011–2013

notes:
  M. capensis is low:
    when: >-
      has_column(surveys.capensis_west) and has_column(surveys.capensis_south)
      and j_capensis < capensis_threshold
    equations: [tac]
    warning: >-
      The M. capensis index of {j_capensis} is below its threshold of {capensis_threshold}. This
      does not change the TAC, but the specification calls for other action to reduce the catch
      of M. capensis.
  last year was fixed:
    when: 2020 <= Y <= 2021 and abs(previous_tac - fixed_tac) > 0.0005
    equations: [tac]
    note: The TAC for {Y-1} is given as {previous_tac}, though it was fixed at {fixed_tac}.
  survey dropped:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    when: >-
      has_column(surveys.{species}_{coast})
      and count(given(surveys.{species}_{coast}), Y-3, Y-1) == 0
    warning: >-
      The M. {species} {coast} coast survey has no value in {Y-3}–{Y-1}, so its term is dropped.
      An OMP review must begin at once.
  survey missed:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    when: 0 < count(given(surveys.{species}_{coast}), Y-3, Y-1) < 3
    note: >-
      The {coast} coast survey is missing for
      {years(not given(surveys.{species}_{coast}), Y-3, Y-1)}; its index uses the other years.
  short baseline:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    when: >-
      count(given(surveys.{species}_{coast}), Y-3, Y-1) > 0
      and 0 < count(given(surveys.{species}_{coast}), 2011, 2013) < 3
    note: >-
      The {coast} coast survey has only {years(given(surveys.{species}_{coast}), 2011, 2013)} in
      its baseline of 2011–2013.
  survey calibrated:
    for_each: {species: [paradoxus, capensis], coast: [west, south]}
    when: count(is_calibrated(surveys.{species}_{coast}, vessel_{coast}), Y-3, Y-1) > 0
    note: >-
      The {coast} coast survey used a commercial vessel in
      {years(is_calibrated(surveys.{species}_{coast}, vessel_{coast}), Y-3, Y-1)}, so those
      estimates are multiplied by {commercial_vessel_factor}.

# What the report says of the year. Comments with one topic make a paragraph, in this order.
comments:
  fixed:
    when: applied(tac) == "fixed"
    says: The TAC for {Y} is fixed at {fixed_tac}, whatever the indices show.
    reason: The TAC for {Y} is fixed, whatever the indices show.
  no constraint:
    when: applied(tac) == "within the bounds" and applied(tac_constrained) == "within the bounds"
    says: The indices give {tac_unconstrained}, and no constraint changed it.
  largest increase:
    when: applied(tac) == "within the bounds" and applied(tac_constrained) == "largest increase"
    says: >-
      The indices give {tac_unconstrained}, but the TAC may rise by no more than
      {largest_increase_percent}.
  largest decrease:
    when: applied(tac) == "within the bounds" and applied(tac_constrained) == "largest decrease"
    says: >-
      The indices give {tac_unconstrained}, but the TAC may fall by no more than
      {percent(largest_decrease / 100)}.
  cap:
    when: applied(tac) == "cap" and applied(tac_constrained) == "within the bounds"
    says: The indices give {tac_unconstrained}, but the cap of {maximum_tac} set the TAC.
  cap after a limit on change:
    for_each:
      - {label: largest increase, limit: an increase, moves: lowers}
      - {label: largest decrease, limit: a decrease, moves: raises}
    when: applied(tac) == "cap" and applied(tac_constrained) == "{label}"
    says: >-
      The indices give {tac_unconstrained}, which the limit on {limit} {moves} to
      {tac_constrained}, but the cap of {maximum_tac} set the TAC.
  M. paradoxus is not low:
    topic: the indices
    when: applied(largest_decrease) == "index not low"
    says: >-
      An index of 1 is the level of the baseline years. The M. paradoxus index is {j_paradoxus},
      not below its threshold of {paradoxus_upper_threshold}, so the formula has the usual limit on
      a decrease.
  M. paradoxus is low:
    topic: the indices
    when: applied(largest_decrease) != "index not low"
    says: >-
      An index of 1 is the level of the baseline years. The M. paradoxus index is {j_paradoxus},
      below its threshold of {paradoxus_upper_threshold}, so the formula allows a decrease of up to
      {percent(largest_decrease / 100)}.
  the cap overrides the limit on a decrease:
    topic: the indices
    when: not is_fixed and maximum_tac < (1 - largest_decrease / 100) * previous_tac
    says: The cap is lower than that limit allows, and overrides it.
  M. capensis:
    for_each: [{is: <, side: below}, {is: '>=', side: not below}]
    topic: the indices
    when: not is_fixed and j_capensis {is} capensis_threshold
    says: The M. capensis index is {j_capensis}, {side} its threshold of {capensis_threshold}.

readings:
  the windows:
    equations: ['j_cpue_{species}_{coast}', 'j_survey_{species}_{coast}']
    says: >-
      For the TAC of a year, y is the year before. Each window is fixed, and does not slide back
      over a gap.
  missed surveys:
    equations: ['j_survey_{species}_{coast}']
    says: >-
      Equation 6 is the mean of the surveys present in the window over the mean of those present
      in the baseline. With none missing, that is the ratio of sums as printed.
  which surveys:
    equations: ['j_survey_{species}_{coast}']
    says: >-
      The surveys are the west coast summer and south coast autumn series. From 2019 on, and not
      before, every vessel but the Africana is calibrated.
  a dropped survey:
    equations: [j_paradoxus, j_capensis]
    says: >-
      A survey with no value in its window is dropped, and the divisor becomes the sum of the
      weights that remain.
  the order of the constraints:
    equations: [catch_paradoxus, catch_capensis, tac_constrained]
    says: >-
      Equation 2 has no floor. The limits on change apply to the total, and the cap comes last.
  the sign in equation 7:
    equations: [largest_decrease]
    says: The first inequality of equation 7 is printed the wrong way round, and is read as ≥.
  running averages:
    equations: ['j_survey_{species}_{coast}']
    says: >-
      Table E1's “five-year running averages” cannot be settled from the text, so both the single
      year and the five-year mean are set against its bounds. “Table E3” is Table E2.

review:
  adopted: 2018
  appendix: D
  guidance: As a guide, a change is substantial if it would move the TAC by more than 3%.
  checklist:
    - Has selectivity at length in a main fishery moved away from what the models assumed?
    - Are the CPUE or survey indices outside their projected 90% intervals?
    - Is the share of M. capensis in either coast's offshore catch outside its interval?
    - Is recruitment outside the range that the Reference Set projected?
    - Have revised data, or changes in ageing, departed from what the models were fitted to?
    - Have catches repeatedly differed much from the TACs?
    - Have regulations or fishing practice changed enough to bias the standardised CPUE?
    - Is there new reason to revise the status of M. paradoxus, or its spawning biomass at MSY?
    - >-
      Do assessments put M. paradoxus spawning biomass below its median 2007 level, the limit
      reference point?
    - Does the routine updated assessment give results outside the range that was tested?

projections:  # the 90% intervals of Table E1, then of Table E2
  cpue.paradoxus_west:
    formula: cpue.paradoxus_west / cpue.paradoxus_west[2016]
    running_mean: 5
    intervals:
      2017: [0.68, 1.25]
      2018: [0.63, 1.45]
      2019: [0.59, 1.68]
      2020: [0.58, 1.84]
  cpue.paradoxus_south:
    formula: cpue.paradoxus_south / cpue.paradoxus_south[2016]
    running_mean: 5
    intervals:
      2017: [0.46, 1.27]
      2018: [0.44, 1.48]
      2019: [0.43, 1.71]
      2020: [0.43, 1.88]
  cpue.capensis_west:
    formula: cpue.capensis_west / cpue.capensis_west[2016]
    running_mean: 5
    intervals:
      2017: [0.84, 1.60]
      2018: [0.87, 1.90]
      2019: [0.88, 2.19]
      2020: [0.89, 2.50]
  cpue.capensis_south:
    formula: cpue.capensis_south / cpue.capensis_south[2016]
    running_mean: 5
    intervals:
      2017: [1.06, 2.65]
      2018: [1.10, 3.07]
      2019: [1.13, 3.47]
      2020: [1.14, 3.89]
  surveys.paradoxus_west:
    formula: calibrated_paradoxus_west
    running_mean: 5
    intervals:
      2018: [124.9, 731.7]
      2019: [124.2, 796.1]
      2020: [125.8, 832.5]
      2021: [129.1, 856.1]
  surveys.paradoxus_south:
    formula: calibrated_paradoxus_south
    running_mean: 5
    intervals:
      2018: [22.9, 168.6]
      2019: [22.6, 185.4]
      2020: [22.6, 202.2]
      2021: [23.2, 214.0]
  surveys.capensis_west:
    formula: calibrated_capensis_west
    running_mean: 5
    intervals:
      2018: [52.1, 248.2]
      2019: [51.7, 264.2]
      2020: [51.6, 279.0]
      2021: [51.9, 296.6]
  surveys.capensis_south:
    formula: calibrated_capensis_south
    running_mean: 5
    intervals:
      2018: [64.5, 271.9]
      2019: [63.4, 295.5]
      2020: [61.9, 318.7]
      2021: [60.7, 344.7]
  capensis_share.west:
    intervals:
      2018: [0.07, 0.36]
      2019: [0.07, 0.37]
      2020: [0.08, 0.38]
      2021: [0.08, 0.38]
      2022: [0.08, 0.39]
  capensis_share.south:
    intervals:
      2018: [0.04, 0.40]
      2019: [0.04, 0.41]
      2020: [0.04, 0.42]
      2021: [0.04, 0.42]
      2022: [0.04, 0.43]

figures:
  rule:
    caption: The hake TAC for {Y} against each species' index.
    against: j_paradoxus
    up_to: 2
    y_label: TAC
    draw: {TAC: tac, Before constraints (1): tac_unconstrained}
    marks:
      Lower threshold: paradoxus_lower_threshold
      Upper threshold: paradoxus_upper_threshold
    beside:
      against: j_capensis
      up_to: 2
      y_label: TAC
      draw: {TAC: tac, Before constraints (1): tac_unconstrained}
      marks:
        Threshold for action: capensis_threshold
