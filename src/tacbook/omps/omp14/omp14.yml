# OMP-14: the sardine and anchovy TACs and TABs, set in January and revised in June.
#
# The inputs are the paper's Table 2, the parameters its Table 1, and the equations its Appendix A,
# in order. Masses are in kt and fish in billions. Y is the year of the limits, the paper's y.
#
#   number: OMP.2     the paper's equation
#   part_of: OMP.8    a quantity that this equation needs, which has no number of its own
#   at_least, at_most the paper's "subject to"; each bound has a label for the report
#   of: {B: x}        the equation is worked with x for B. Where the paper takes "the value output
#                     from" it at other values, that is written NAME(those values, in this order)
#   announced(x)      January's limit x, or the working group's figure if it set one: decided(x)
#   x as "label"      what the report says when x decides a max or a min
#   detail: true      worked in the appendix, and left out of the table of steps
#
# An input is refused outside its allowed or credible range, and gets a warning outside its
# plausible one. stock, carried_from and initial_from link a TAC to next year's input. # is a year.
# Where the paper is unclear, a comment names the entry under readings: that says how it is read.
title: OMP-14
reference: de Moor, C.L. and Butterworth, D.S. 2014. OMP-14. FISHERIES/2014/DEC/SWG-PEL/60.
years: 2015-2018
introduction: >-
  OMP-14 sets total allowable catches (TACs) and bycatches (TABs) in January, from the November
  acoustic survey, and revises some of them in June, once the May survey has measured recruitment.
  This chapter follows de Moor and Butterworth (2014).
substantial: 3%  # the document has no guide of its own, so this is hake's

inputs:
  sardine_biomass:
    symbol: B_{y-1,N}^{obs,S}
    means: November {Y-1} survey estimate of sardine 1+ biomass
    unit: kt
    required: true
    credible: 1 to 50000
    plausible: 25 to 10000
  anchovy_biomass:
    symbol: B_{y-1,N}^{obs,A}
    means: November {Y-1} survey estimate of anchovy 1+ biomass
    unit: kt
    required: true
    credible: 1 to 50000
    plausible: 50 to 15000
  # The next three are in the equations, though not in Table 2.
  previous_sardine_tac:  # reading: last year's TAC
    symbol: TAC_{y-1}^{S}
    means: Final directed sardine TAC for {Y-1}
    unit: kt
    required: true
    plausible: 1 to 2000
    stock: sardine
    carried_from: sardine_final_tac
    initial_from: sardine_initial_tac
  previous_anchovy_tac:
    symbol: TAC_{y-1}^{2,A}
    means: Final anchovy TAC for {Y-1}
    unit: kt
    required: true
    plausible: 1 to 2000
    stock: anchovy
    carried_from: anchovy_final_tac
    initial_from: anchovy_initial_tac
  proportion_west:
    latest: 2
    symbol: p_{west}^{obs}(y-#)
    means: Share of sardine west of Cape Agulhas, November {Y-#}
    allowed: 0 to 1

  anchovy_recruits_bn:
    stage: june
    symbol: N_{y,r}^{obs,A}
    means: May {Y} survey estimate of anchovy recruitment
    unit: billion
    required: true
    allowed: 0 to 100000
    plausible: 1 to 3000
    note: &recruits >-
      Recruits are the fish under a cut-off length from the survey's modal progression or, if no
      mode is clear, under a caudal length of 10.5 cm for anchovy and 15.5 cm for sardine.
  sardine_recruits_bn:  # needed only below the top of the buffer zone
    stage: june
    symbol: N_{y,r}^{obs,S}
    means: May {Y} survey estimate of sardine recruitment
    unit: billion
    allowed: 0 to 100000
    plausible: 0.05 to 300
    note: *recruits
  survey_start_months:
    stage: june
    symbol: t_{y}^{A}
    means: Start of the recruit survey, after 1 May
    unit: months
    required: true
    allowed: -6 to 6
    plausible: -2 to 3
  anchovy_catch_age1_bn:
    stage: june
    symbol: C_{y,1}^{A}
    means: Anchovy of age 1 caught from 1 November up to the recruit survey
    unit: billion
    required: true
    allowed: 0 to 100000
    plausible: 0 to 50  # more would outweigh the maximum TAC
    note: &ages >-
      Monthly cut-off lengths split the anchovy catch by age, and from April they follow the
      recruit survey's. The catch runs to the day before that survey.
  anchovy_catch_age0_bn:
    stage: june
    symbol: C_{y,0bs}^{A}
    means: Anchovy of age 0 caught from 1 November up to the recruit survey
    unit: billion
    required: true
    allowed: 0 to 100000
    plausible: 0 to 100
    note: *ages
  survey_ratio:
    stage: june
    symbol: r_{y,sur}
    means: Juvenile sardine to anchovy in the recruit survey, by mass
    required: true
    allowed: at least 0
    plausible: 0 to 2
  commercial_ratio:
    stage: june
    symbol: r_{y,com}
    means: Juvenile sardine to anchovy in May's catches of at least 50% anchovy, by mass
    required: true
    allowed: at least 0
    plausible: 0 to 2

parameters:
  beta:
    symbol: \beta
    means: Control parameter for sardine
    value: 0.0869
    allowed: 0 to 1
    source: Table 1
  alpha:
    symbol: \alpha_{ns}
    means: Control parameter for anchovy
    value: 0.889
    allowed: above 0
    source: Table 1
  fixed_large_sardine_tab:
    symbol: TAB_{big}^{S}
    means: Fixed TAB for sardine over 14 cm
    value: 7
    unit: kt
    source: Table 1
  fixed_anchovy_tab:
    symbol: TAB^{A}
    means: Fixed anchovy TAB for holders of sardine rights only
    value: 0.5
    unit: kt
    source: Table 1
  round_herring_tab:
    symbol: TAB_{y,small,rh}^{S}
    means: Fixed TAB for sardine up to 14 cm with round herring
    value: 1
    unit: kt
    source: Table 1
  delta:
    symbol: \delta
    means: Scale-down factor for the initial anchovy TAC
    value: 0.85
    allowed: 0 to 1
    source: Table 1
  p:
    symbol: p
    means: Weight on recruitment, against November biomass
    value: 0.7
    allowed: 0 to 1
    source: Table 1
  q:
    symbol: q
    means: Average TAC under OMP-99 before scaling
    value: 300
    unit: kt
    allowed: above 0 to 50000
    source: Table 1
  mean_anchovy_biomass:
    symbol: \overline{B}_{Nov}^{A}
    means: Mean November anchovy biomass, 1984 to 1999
    value: 1380
    unit: kt
    allowed: above 0 to 50000
    source: Table 1
  mean_anchovy_recruits_bn:
    symbol: \overline{N}_{rec0}^{A}
    means: Mean anchovy recruitment, 1985 to 1999, back-calculated to November
    value: 217
    unit: billion
    allowed: above 0
    source: Table 1
  omega:  # reading: omega is sigma
    symbol: \omega
    means: Share of small sardine in the directed catch; σ in the source table
    value: 0.07
    allowed: 0 to 1
    source: Table 1
  gamma_max:
    symbol: \gamma_{max}
    means: Height of the logistic curve for γ
    value: 0.1
    allowed: 0 to 1
    source: Table 1
  b50:
    symbol: B_{50}
    means: Sardine biomass at 50% of that curve
    value: 2000
    unit: kt
    source: Table 1
  b95:
    symbol: B_{95}
    means: Sardine biomass at 95% of that curve
    value: 3178
    unit: kt
    source: Table 1
  sardine_minimum_tac:
    symbol: c_{mntac}^{S}
    means: Minimum sardine TAC
    value: 90
    unit: kt
    source: Table 1
  anchovy_minimum_tac:
    symbol: c_{mntac}^{A}
    means: Minimum anchovy TAC
    value: 120
    unit: kt
    source: Table 1
  sardine_maximum_tac:
    symbol: c_{mxtac}^{S}
    means: Maximum sardine TAC
    value: 500
    unit: kt
    source: Table 1
  anchovy_maximum_tac:
    symbol: c_{mxtac}^{A}
    means: Maximum anchovy TAC
    value: 450
    unit: kt
    source: Table 1
  sardine_tier:
    symbol: c_{tier}^{S}
    means: Two-tier threshold for the sardine TAC
    value: 255
    unit: kt
    source: Table 1
  anchovy_tier:
    symbol: c_{tier}^{A}
    means: Two-tier threshold for the anchovy TAC
    value: 330
    unit: kt
    source: Table 1
  sardine_maximum_decrease:
    symbol: c_{mxdn}^{S}
    means: Largest yearly decrease in the sardine TAC, as a proportion
    value: 0.2
    allowed: 0 to 1
    source: Table 1
  anchovy_maximum_decrease:
    symbol: c_{mxdn}^{A}
    means: Largest yearly decrease in the anchovy TAC, as a proportion
    value: 0.25
    allowed: 0 to 1
    source: Table 1
  sardine_threshold:
    symbol: B_{ec}^{S}
    means: Exceptional Circumstances threshold for sardine
    value: 300
    unit: kt
    allowed: above 0 to 50000
    source: Table 1
  anchovy_threshold:
    symbol: B_{ec}^{A}
    means: Exceptional Circumstances threshold for anchovy
    value: 600
    unit: kt
    allowed: above 0 to 50000
    source: Table 1
  sardine_smoothing_width:
    symbol: \Delta^{S}
    means: Width of the smoothing zone above the sardine threshold
    value: 400
    unit: kt
    allowed: above 0 to 50000
    source: Table 1
  anchovy_smoothing_width:
    symbol: \Delta^{A}
    means: Width of the smoothing zone above the anchovy threshold
    value: 100
    unit: kt
    allowed: above 0 to 50000
    source: Table 1
  sardine_zero_below:
    symbol: x^{S}
    means: Share of the sardine threshold below which the TAC is zero
    value: 0.25
    allowed: 0 to below 1
    source: Table 1
  anchovy_zero_below:
    symbol: x^{A}
    means: Ratio below which the anchovy taper is zero
    value: 0.25
    allowed: 0 to below 1
    source: Table 1
  average_sardine_recruits_bn:
    symbol: R_{avg}
    means: Sardine recruitment at which June restores the full TAC
    value: 13.74
    unit: billion
    allowed: above 0
    source: Table 1
  weight_age1_g:
    symbol: \overline{w}_{1}^{A}
    means: Mean November weight of anchovy at age 1
    value: 10.689
    unit: g
    allowed: above 0
    source: Table 2
  weight_age2_g:
    symbol: \overline{w}_{2}^{A}
    means: Mean November weight of anchovy at age 2
    value: 13.671
    unit: g
    allowed: above 0
    source: Table 2
  catch_weight_age0_g:
    symbol: \overline{w}_{0c}^{A}
    means: Mean weight of anchovy caught at age 0
    value: 4.847
    unit: g
    allowed: above 0
    source: Table 2
  catch_weight_age1_g:
    symbol: \overline{w}_{1c}^{A}
    means: Mean weight of anchovy caught at age 1
    value: 10.983
    unit: g
    allowed: above 0
    source: Table 2

equations:
  # ---- Initial TACs / TAB (January) ----
  sardine_tac_unconstrained:
    heading: 'January: the TACs and their constraints'
    prose: >-
      Each TAC starts from the November survey. A floor then limits its fall from last year's
      TAC, or from the two-tier threshold if that is less.
    number: OMP.1
    symbol: TAC_{y}^{S}
    means: Sardine TAC before constraints
    unit: kt
    of: {B: sardine_biomass}
    formula: beta * B
  sardine_tac_constrained:  # max{(1 - c_mxdn) TAC_y-1; c_mntac} <= TAC <= c_mxtac
    number: OMP.2
    symbol: TAC_{y}^{S}
    means: Sardine TAC within its constraints
    unit: kt
    of: {TAC: sardine_tac_unconstrained}
    cases:
      - when: previous_sardine_tac <= sardine_tier
        formula: TAC
        at_least:
          largest decrease from last year: (1 - sardine_maximum_decrease) * previous_sardine_tac
          minimum TAC: sardine_minimum_tac
        at_most:
          maximum TAC: sardine_maximum_tac
      - when: previous_sardine_tac > sardine_tier
        formula: TAC
        at_least:
          two-tier floor: (1 - sardine_maximum_decrease) * sardine_tier
          minimum TAC: sardine_minimum_tac
        at_most:
          maximum TAC: sardine_maximum_tac
  anchovy_initial_tac_unconstrained:
    number: OMP.3
    symbol: TAC_{y}^{1,A}
    means: Anchovy TAC before constraints
    unit: kt
    of: {B: anchovy_biomass}
    formula: alpha * delta * q * (p + (1 - p) * (B / mean_anchovy_biomass))
  anchovy_initial_tac_constrained:  # as OMP.2, for anchovy
    number: OMP.4
    symbol: TAC_{y}^{1,A}
    means: Anchovy TAC within its constraints
    unit: kt
    of: {TAC: anchovy_initial_tac_unconstrained}
    cases:
      - when: previous_anchovy_tac <= anchovy_tier
        formula: TAC
        at_least:
          largest decrease from last year: (1 - anchovy_maximum_decrease) * previous_anchovy_tac
          minimum TAC: anchovy_minimum_tac
        at_most:
          maximum TAC: anchovy_maximum_tac
      - when: previous_anchovy_tac > anchovy_tier
        formula: TAC
        at_least:
          two-tier floor: (1 - anchovy_maximum_decrease) * anchovy_tier
          minimum TAC: anchovy_minimum_tac
        at_most:
          maximum TAC: anchovy_maximum_tac

  small_sardine_tab_directed:
    heading: 'January: bycatch'
    prose: >-
      Small sardine are caught with both directed fisheries. Those two limits follow the TACs,
      and the other three are fixed.
    number: OMP.5
    symbol: TAB_{y,small}^{S}
    means: Small sardine TAB with directed sardine
    unit: kt
    cases:  # reading: small_tab_base
      - when: small_tab_base == "full"
        in_words: it is read as on the full TAC
        formula: omega * sardine_tac
      - formula: omega * sardine_initial_tac
  small_sardine_tab_anchovy_initial:
    number: OMP.6
    symbol: TAB_{y,anch}^{1,S}
    means: Initial small sardine TAB with anchovy
    unit: kt
    formula: gamma * anchovy_initial_tac
  gamma:  # 0.1 is the bottom of the range that Table 1 gives for it
    number: OMP.7
    symbol: \gamma_{y}
    means: Expected ratio of juvenile sardine to anchovy
    formula: 0.1 + gamma_max / (1 + exp(-(ln(19) * ((sardine_biomass - b50) / (b95 - b50)))))
  small_sardine_tab_round_herring:
    symbol: TAB_{y,small,rh}^{S}
    means: Small sardine TAB with round herring
    unit: kt
    label: fixed
    formula: round_herring_tab
  large_sardine_tab:
    symbol: TAB_{big}^{S}
    means: Large sardine TAB
    unit: kt
    label: fixed
    formula: fixed_large_sardine_tab
  anchovy_tab:
    symbol: TAB^{A}
    means: Anchovy TAB for holders of sardine rights only
    unit: kt
    label: fixed
    formula: fixed_anchovy_tab

  sardine_tac_smoothed:  # if B_ec <= B <= B_ec + Delta: see sardine_tac
    heading: 'January: near the thresholds'
    prose: >-
      The floors do not hold under Exceptional Circumstances. Across a zone above each threshold,
      a straight line joins the two rules so that the TAC has no sudden drop. At low sardine
      biomass the buffer rule also holds part of the TAC back until recruitment is known.
    number: OMP.8
    symbol: TAC_{y}^{S}
    means: Smoothed sardine TAC
    unit: kt
    detail: true
    formula: >-
      (1 - (sardine_biomass - sardine_threshold) / sardine_smoothing_width)
      * sardine_smoothing_bottom
      + (sardine_biomass - sardine_threshold) / sardine_smoothing_width * sardine_smoothing_top
  sardine_smoothing_bottom:
    part_of: OMP.8
    symbol: TAC_{y}^{S\_EC}
    means: Sardine TAC from OMP.18 at the threshold
    unit: kt
    # With average recruitment OMP.18 doubles OMP.17, which at the threshold is half of
    # "TAC before". Reading: the ends of OMP.8
    formula: sardine_tac_before(sardine_threshold)
  sardine_smoothing_top:  # the symbol is ours
    part_of: OMP.8
    symbol: TAC_{y}^{S\_top}
    means: Sardine TAC from OMP.2 at the top of the zone
    unit: kt
    formula: >-
      sardine_tac_constrained(
        sardine_tac_unconstrained(sardine_threshold + sardine_smoothing_width))
  anchovy_initial_tac_smoothed:  # if B_ec <= B <= B_ec + Delta: see anchovy_initial_tac
    number: OMP.9
    symbol: TAC_{y}^{1,A}
    means: Smoothed anchovy TAC
    unit: kt
    detail: true
    formula: >-
      (1 - (anchovy_biomass - anchovy_threshold) / anchovy_smoothing_width)
      * anchovy_smoothing_bottom
      + (anchovy_biomass - anchovy_threshold) / anchovy_smoothing_width * anchovy_smoothing_top
  anchovy_smoothing_bottom:
    part_of: OMP.9
    symbol: TAC_{y}^{1,A\_EC}
    means: Anchovy TAC from OMP.19 at the threshold
    unit: kt
    formula: anchovy_initial_tac_before(anchovy_threshold)  # the taper is 1 there
  anchovy_smoothing_top:  # the symbol is ours
    part_of: OMP.9
    symbol: TAC_{y}^{1,A\_top}
    means: Anchovy TAC from OMP.4 at the top of the zone
    unit: kt
    formula: >-
      anchovy_initial_tac_constrained(
        anchovy_initial_tac_unconstrained(anchovy_threshold + anchovy_smoothing_width))
  sardine_initial_tac_buffered:  # if B_ec <= B < 2 B_ec: see sardine_initial_tac
    number: OMP.10
    symbol: TAC_{y,init}^{S}
    means: Initial sardine TAC under the buffer rule
    unit: kt
    detail: true
    formula: >-
      sardine_tac / 2
      + sardine_tac / 2 * ((sardine_biomass - sardine_threshold) / sardine_threshold)^0.535

  # The paper's "If ..." lines before OMP.8, 9, 10, 17 and 19, gathered for each limit.
  sardine_tac:
    heading: 'January: which equation applies'
    symbol: TAC_{y}^{S}
    means: Directed sardine TAC, in full
    unit: kt
    cases:
      - when: sardine_biomass < sardine_threshold
        label: Exceptional Circumstances
        formula: sardine_tac_doubled  # twice OMP.17
      - when: sardine_threshold <= sardine_biomass <= sardine_threshold + sardine_smoothing_width
        label: in the smoothing zone
        formula: sardine_tac_smoothed  # OMP.8
      - label: above the smoothing zone
        formula: sardine_tac_constrained  # OMP.2
  sardine_initial_tac:
    symbol: TAC_{y,init}^{S}
    means: Initial directed sardine TAC
    unit: kt
    cases:
      - when: sardine_biomass < sardine_threshold
        label: Exceptional Circumstances
        formula: sardine_initial_tac_tapered  # OMP.17
      - when: sardine_threshold <= sardine_biomass < 2 * sardine_threshold
        label: buffer rule
        formula: sardine_initial_tac_buffered  # OMP.10
      - label: given in full
        formula: sardine_tac
  anchovy_initial_tac:
    symbol: TAC_{y}^{1,A}
    means: Initial anchovy TAC
    unit: kt
    cases:
      - when: anchovy_biomass < anchovy_threshold
        label: Exceptional Circumstances
        formula: anchovy_initial_tac_tapered  # OMP.19
      - when: anchovy_threshold <= anchovy_biomass <= anchovy_threshold + anchovy_smoothing_width
        label: in the smoothing zone
        formula: anchovy_initial_tac_smoothed  # OMP.9
      - label: above the smoothing zone
        formula: anchovy_initial_tac_constrained  # OMP.4

  # ---- Spatial management of the directed sardine TAC ----
  sardine_west_min_share:  # reading: the spatial rule
    heading: The spatial rule
    prose: >-
      The directed sardine catch is to be split about Cape Agulhas roughly as the last two
      November surveys found the fish. The specification gives the two shares as one inequality,
      with no number.
    symbol: p_{west}^{min}(y)
    means: Least share of the sardine catch west of Cape Agulhas
    formula: 0.5 * (proportion_west[Y-1] + proportion_west[Y-2]) - 0.1
    at_least:
      no less than none: 0
  sardine_west_max_share:
    symbol: p_{west}^{max}(y)
    means: Greatest share of the sardine catch west of Cape Agulhas
    formula: 0.5 * (proportion_west[Y-1] + proportion_west[Y-2]) + 0.1
    at_most:
      no more than all: 1
  sardine_west_min_percent:
    symbol: P_{west}^{min}
    means: Sardine catch west of Cape Agulhas, at least
    unit: '%'
    decimals: 1
    detail: true
    formula: 100 * sardine_west_min_share
  sardine_west_max_percent:
    symbol: P_{west}^{max}
    means: Sardine catch west of Cape Agulhas, at most
    unit: '%'
    decimals: 1
    detail: true
    formula: 100 * sardine_west_max_share
  sardine_west_issued_min:
    symbol: C_{west}^{min}
    means: Sardine west of Cape Agulhas, at least, of the TAC issued in January
    unit: kt
    formula: sardine_west_min_percent / 100 * announced_sardine_tac
  sardine_west_issued_max:
    symbol: C_{west}^{max}
    means: Sardine west of Cape Agulhas, at most, of the TAC issued in January
    unit: kt
    formula: sardine_west_max_percent / 100 * announced_sardine_tac
  sardine_final_west_issued_min:
    symbol: C_{west,final}^{min}
    means: Sardine west of Cape Agulhas, at least, of the final TAC
    unit: kt
    formula: sardine_west_min_percent / 100 * announced(sardine_final_tac)
  sardine_final_west_issued_max:
    symbol: C_{west,final}^{max}
    means: Sardine west of Cape Agulhas, at most, of the final TAC
    unit: kt
    formula: sardine_west_max_percent / 100 * announced(sardine_final_tac)

  # The next four are for programs that read them from the results. They bind no one, since the
  # TAC to which they apply the shares may not be the one that was issued.
  sardine_west_min:
    means: The least western share of the full TAC, for comparison
    unit: kt
    detail: true
    formula: sardine_west_min_share * sardine_tac
  sardine_west_max:
    means: The greatest western share of the full TAC, for comparison
    unit: kt
    detail: true
    formula: sardine_west_max_share * sardine_tac
  sardine_final_west_min:
    means: The least western share of the procedure's final TAC, for comparison
    unit: kt
    detail: true
    formula: sardine_west_min_share * sardine_final_tac
  sardine_final_west_max:
    means: The greatest western share of the procedure's final TAC, for comparison
    unit: kt
    detail: true
    formula: sardine_west_max_share * sardine_final_tac

  # ---- Revised TACs / TAB (June) ----
  sardine_final_tac:  # the paper's "If ..." lines before OMP.11 and OMP.18
    heading: 'June: the revised sardine TAC'
    prose: >-
      The sardine held back in January is released according to recruitment, and strong
      recruitment can take the TAC a little past its full value.
    symbol: TAC_{final,y}^{S}
    means: Final directed sardine TAC
    unit: kt
    cases:
      - when: sardine_biomass < sardine_threshold
        label: Exceptional Circumstances
        formula: sardine_final_tac_exceptional  # OMP.18
      - when: sardine_threshold <= sardine_biomass < 2 * sardine_threshold
        label: buffer rule
        formula: sardine_final_tac_buffered  # OMP.11
      - label: as in January
        formula: announced_sardine_tac
  sardine_final_tac_buffered:
    number: OMP.11
    symbol: TAC_{final,y}^{S}
    means: Sardine TAC revised under the buffer rule
    unit: kt
    of: {N: sardine_recruits_bn, TAC_init: announced(sardine_initial_tac)}
    formula: TAC_init + (N / average_sardine_recruits_bn)^1.5 * (sardine_tac - TAC_init)
    at_most:
      ceiling on the increase: &ceiling >-
        (1.1 + 0.1 / (1 - 2^-1.66099) * ((sardine_biomass / sardine_threshold)^-1.66099 - 1))
        * sardine_tac

  anchovy_final_tac:  # the paper's "If ..." lines before OMP.15 and OMP.22
    heading: 'June: the revised anchovy TAC, and its bycatch'
    prose: >-
      Measured recruitment replaces the average assumed in January, and nothing is held back any
      longer. The TAC cannot fall below January's.
    symbol: TAC_{y}^{2,A}
    means: Final anchovy TAC
    unit: kt
    cases:
      - when: anchovy_projected_biomass < anchovy_threshold
        label: Exceptional Circumstances
        formula: anchovy_final_tac_tapered  # OMP.24
      - when: >-
          anchovy_threshold <= anchovy_projected_biomass
          <= anchovy_threshold + anchovy_smoothing_width
        label: in the smoothing zone
        formula: anchovy_final_tac_smoothed  # OMP.15
      - label: above the smoothing zone
        formula: anchovy_final_tac_constrained  # OMP.13
  anchovy_final_tac_unconstrained:
    number: OMP.12
    symbol: TAC_{y}^{2,A}
    means: Revised anchovy TAC before constraints
    unit: kt
    of: {N: anchovy_recruits_november}
    formula: >-
      alpha * q
      * (p * (N / mean_anchovy_recruits_bn) + (1 - p) * (anchovy_biomass / mean_anchovy_biomass))
  anchovy_final_tac_constrained:
    number: OMP.13
    symbol: TAC_{y}^{2,A}
    means: Revised anchovy TAC within its constraints
    unit: kt
    of: {TAC: anchovy_final_tac_unconstrained}
    cases:
      - when: previous_anchovy_tac <= anchovy_tier
        formula: TAC
        at_least:
          January's TAC: announced(anchovy_initial_tac)
          largest decrease from last year: (1 - anchovy_maximum_decrease) * previous_anchovy_tac
        at_most:
          maximum TAC: june_maximum_tac  # c_mxtac. Reading: above the maximum
      - when: previous_anchovy_tac > anchovy_tier
        formula: TAC
        at_least:
          January's TAC: announced(anchovy_initial_tac)
          two-tier floor: (1 - anchovy_maximum_decrease) * anchovy_tier
        at_most:
          maximum TAC: june_maximum_tac
  small_sardine_tab_anchovy_final:  # reading: OMP.14 against its prose
    number: OMP.14
    symbol: TAB_{y,anch}^{2,S}
    means: Final small sardine TAB with anchovy
    unit: kt
    formula: >-
      lambda * announced(anchovy_initial_tac)
      + r * (anchovy_final_tac - announced(anchovy_initial_tac))
  lambda:
    part_of: OMP.14
    symbol: \lambda_{y}
    means: Ratio applied to January's anchovy TAC
    formula: max(gamma as "expected ratio", r as "observed ratio")
  r:
    part_of: OMP.14
    symbol: r_{y}
    means: Observed ratio of juvenile sardine to anchovy
    formula: 1 / 2 * (survey_ratio + commercial_ratio)
  anchovy_final_tac_smoothed:  # if B_ec <= B_proj <= B_ec + Delta
    number: OMP.15
    symbol: TAC_{y}^{2,A}
    means: Smoothed revised anchovy TAC
    unit: kt
    detail: true
    formula: >-
      (1 - (anchovy_projected_biomass - anchovy_threshold) / anchovy_smoothing_width)
      * anchovy_final_smoothing_bottom
      + (anchovy_projected_biomass - anchovy_threshold) / anchovy_smoothing_width
      * anchovy_final_smoothing_top
  anchovy_final_smoothing_bottom:
    part_of: OMP.15
    symbol: TAC_{y}^{2,A\_EC}
    means: Revised TAC at the bottom of the zone
    unit: kt
    cases:  # the taper of OMP.24 is 1 there, which leaves "TAC before". Reading: june_smoothing
      - when: june_smoothing == "end_points"
        in_words: it is read as at the end of the zone
        formula: anchovy_final_tac_before(theta_november)
      - formula: anchovy_final_tac_before
  anchovy_final_smoothing_top:  # the symbol is ours
    part_of: OMP.15
    symbol: TAC_{y}^{2,A\_top}
    means: Revised TAC at the top of the zone
    unit: kt
    cases:  # reading: june_smoothing
      - when: june_smoothing == "end_points"
        in_words: it is read as at the end of the zone
        formula: anchovy_final_tac_constrained(anchovy_final_tac_unconstrained(theta_top_november))
      - formula: anchovy_final_tac_constrained
  theta_top:  # not in the paper. Reading: june_smoothing
    part_of: OMP.15
    symbol: \theta^{top}
    means: Recruitment that projects to the top of the zone
    unit: billion
    detail: true
    formula: theta(anchovy_threshold + anchovy_smoothing_width)  # OMP.22
  theta_top_november:  # not in the paper. Reading: june_smoothing
    part_of: OMP.15
    symbol: N_{y-1,rec0}^{A\_top}
    means: Recruitment at the top of the zone, back-calculated to November
    unit: billion
    detail: true
    formula: theta_november(theta_top)  # OMP.23
  anchovy_recruits_november:  # here and in OMP.20 to 23, 1.2 is natural mortality per year
    number: OMP.16
    symbol: N_{y-1,rec0}^{A}
    means: Anchovy recruitment, back-calculated to November
    unit: billion
    formula: >-
      (anchovy_recruits_bn * e^(survey_start_months * 1.2 / 12) + anchovy_catch_age0_bn)
      * e^(0.5 * 1.2)

  # ---- Exceptional Circumstances ----
  sardine_initial_tac_tapered:  # if B < B_ec: see sardine_initial_tac. taper is under shapes
    heading: 'Exceptional Circumstances: sardine, and the initial anchovy TAC'
    prose: >-
      Below its threshold a TAC falls steeply, reaching zero while some of the stock remains.
      Only half of the sardine TAC is given in January, and the rest depends on recruitment.
    number: OMP.17
    symbol: TAC_{y,init}^{S}
    means: Initial sardine TAC under Exceptional Circumstances
    unit: kt
    formula: >-
      0.5 * taper(sardine_tac_before, sardine_biomass / sardine_threshold, sardine_zero_below)
  sardine_tac_before:
    part_of: OMP.17
    symbol: TAC_{y}^{S\_before}
    means: Sardine TAC before the taper
    unit: kt
    of: {B: sardine_biomass}
    formula: sardine_tac_unconstrained(B)  # OMP.1
    at_least:
      minimum TAC: sardine_minimum_tac
    at_most:
      maximum TAC: sardine_maximum_tac
  sardine_tac_doubled:  # not in the paper. Reading: the full TAC below the threshold
    part_of: OMP.17
    symbol: TAC_{y}^{S}
    means: Full sardine TAC under Exceptional Circumstances
    unit: kt
    detail: true
    formula: 2 * sardine_initial_tac_tapered
  sardine_final_tac_exceptional:  # if B < B_ec: see sardine_final_tac
    number: OMP.18
    symbol: TAC_{y}^{S}
    means: Sardine TAC revised under Exceptional Circumstances
    unit: kt
    of: {N: sardine_recruits_bn, TAC_init: announced(sardine_initial_tac)}
    cases:
      - when: N <= 1.2 * average_sardine_recruits_bn
        label: in proportion to recruitment
        formula: TAC_init + N / average_sardine_recruits_bn * TAC_init
      - when: N > 1.2 * average_sardine_recruits_bn
        label: ceiling on the increase
        formula: TAC_init + 1.2 * TAC_init
  anchovy_initial_tac_tapered:  # if B < B_ec. taper is under shapes. Reading: OMP.19 is garbled
    number: OMP.19
    symbol: TAC_{y}^{1,A}
    means: Initial anchovy TAC under Exceptional Circumstances
    unit: kt
    formula: >-
      taper(anchovy_initial_tac_before, anchovy_biomass / anchovy_threshold, anchovy_zero_below)
  anchovy_initial_tac_before:
    part_of: OMP.19
    symbol: TAC_{y}^{1,A\_before}
    means: Anchovy TAC before the taper
    unit: kt
    of: {B: anchovy_biomass}
    formula: anchovy_initial_tac_unconstrained(B)  # OMP.3
    at_least:
      minimum TAC: anchovy_minimum_tac
    at_most:
      maximum TAC: anchovy_maximum_tac

  anchovy_final_tac_before:
    heading: 'Exceptional Circumstances: the revised anchovy TAC'
    prose: >-
      In June the threshold is set against a projection of the coming November's biomass, after
      natural deaths and the rest of the year's catch.
    part_of: OMP.20
    symbol: TAC_{y}^{2,A\_before}
    means: Revised anchovy TAC before any taper
    unit: kt
    of: {N: anchovy_recruits_november}
    formula: anchovy_final_tac_unconstrained(N)  # OMP.12
    at_least:
      January's TAC: announced(anchovy_initial_tac)
      minimum TAC: anchovy_minimum_tac
    at_most:
      maximum TAC: june_maximum_tac  # c_mxtac. Reading: above the maximum
  anchovy_tac_after:  # the paper uses this, but never defines it
    part_of: OMP.20
    symbol: TAC_{y}^{2,A\_after}
    means: Anchovy catch assumed in the projection
    unit: kt
    detail: true
    cases:  # reading: projection_catch
      - when: projection_catch == "before"
        in_words: it is read as the TAC before
        formula: anchovy_final_tac_before
      - formula: anchovy_final_tac_constrained
  anchovy_projected_recruit_biomass:  # its square bracket is recruits_to_be_caught, under shapes
    number: OMP.20
    symbol: B_{y,proj0}^{A}
    means: Projected November biomass of this year's recruits
    unit: kt
    formula: >-
      max(0 as "no recruits survive the catch",
          (anchovy_recruits_bn - recruits_to_be_caught)
          * e^(-((6 - survey_start_months) * 1.2 / 12)) * weight_age1_g)
  anchovy_projected_biomass:  # its round bracket is surviving_adults, under shapes
    number: OMP.21
    symbol: B_{y,proj}^{A}
    means: Projected November anchovy biomass
    unit: kt
    formula: >-
      surviving_adults * e^(-(7 * 1.2 / 12)) * weight_age2_g + anchovy_projected_recruit_biomass
  theta:  # it ends in recruits_to_be_caught, under shapes
    number: OMP.22
    symbol: \theta
    means: Recruitment that projects to the threshold
    unit: billion
    of: {B: anchovy_threshold}
    formula: >-
      (B - (anchovy_projected_biomass - anchovy_projected_recruit_biomass)) / weight_age1_g
      * e^((6 - survey_start_months) * 1.2 / 12) + recruits_to_be_caught
  theta_november:
    number: OMP.23
    symbol: N_{y-1,rec0}^{A*}
    means: That recruitment, back-calculated to November
    unit: billion
    of: {N: theta}
    formula: (N * e^(survey_start_months * 1.2 / 12) + anchovy_catch_age0_bn) * e^(6 * 1.2 / 12)
  anchovy_final_tac_tapered:  # if B_proj < B_ec, and so R < 1. Reading: OMP.24 is garbled
    number: OMP.24
    symbol: TAC_{y}^{2,A}
    means: Revised anchovy TAC under Exceptional Circumstances
    unit: kt
    cases:
      - when: anchovy_abundance_ratio >= anchovy_zero_below
        formula: >-
          max(announced(anchovy_initial_tac) as "January's TAC",
              anchovy_final_tac_before
              * ((anchovy_abundance_ratio - anchovy_zero_below) / (1 - anchovy_zero_below))^2
              as "tapered")
      - when: anchovy_abundance_ratio < anchovy_zero_below
        formula: max(announced(anchovy_initial_tac) as "January's TAC", 0)
  anchovy_abundance_ratio:  # the symbol is ours: the paper writes this ratio out
    part_of: OMP.24
    symbol: R_{y}
    means: Abundance against that at the threshold
    formula: >-
      (p * (anchovy_recruits_november / mean_anchovy_recruits_bn)
       + (1 - p) * (anchovy_biomass / mean_anchovy_biomass))
      / (p * (theta_november / mean_anchovy_recruits_bn)
         + (1 - p) * (anchovy_biomass / mean_anchovy_biomass))

# Parts that more than one equation has.
shapes:
  taper:
    means: The cases of OMP.17 and OMP.19, where ratio is the biomass over its threshold
    of: [TAC_before, ratio, x]
    cases:
      - when: ratio < x
        label: biomass too low for any catch
        formula: 0
      - when: x <= ratio < 1
        label: tapered
        formula: TAC_before * ((ratio - x) / (1 - x))^2
  recruits_to_be_caught:
    means: The square bracket of OMP.20, which is also the end of OMP.22
    formula: >-
      (anchovy_tac_after + fixed_anchovy_tab - catch_weight_age1_g * anchovy_catch_age1_bn)
      / catch_weight_age0_g - anchovy_catch_age0_bn
  surviving_adults:
    means: The round bracket of OMP.21
    formula: anchovy_biomass / weight_age1_g * e^(-(5 * 1.2 / 12)) - anchovy_catch_age1_bn

  # The next two are not in the paper. They matter only if the working group departed in January.
  announced_sardine_tac:
    means: The sardine TAC given in January. Above the buffer zone, that is the full TAC.
    cases:
      - when: >-
          decided(sardine_tac) and not decided(sardine_initial_tac)
          and sardine_biomass >= 2 * sardine_threshold
        in_words: only the full TAC was decided
        formula: announced(sardine_tac)
      - formula: announced(sardine_initial_tac)
  june_maximum_tac:
    means: The maximum anchovy TAC. June never takes back what was announced, even above it.
    cases:
      - when: decided(anchovy_initial_tac)
        in_words: January's was decided
        formula: max(anchovy_maximum_tac, announced(anchovy_initial_tac))
      - formula: anchovy_maximum_tac

  largest_final_tac:
    means: The ceilings of OMP.18 and OMP.11, for Figures 1 and 2 only
    cases:
      - when: sardine_biomass < sardine_threshold
        formula: >-  # twice the average recruitment is past its ceiling
          sardine_final_tac_exceptional(2 * average_sardine_recruits_bn, sardine_initial_tac)
      - when: sardine_biomass < 2 * sardine_threshold
        label: ceiling on the increase
        formula: *ceiling
      - formula: sardine_tac

# against: last year's figure to set it beside.    needs: set only if that input is given.
# revises: set in June, in place of that limit.    in_june: what takes its place then, if anything.
limits:
  sardine_tac: {against: previous_sardine_tac, in_june: none}
  sardine_initial_tac: {against: none}
  anchovy_initial_tac:
  small_sardine_tab_directed:
  small_sardine_tab_anchovy_initial:
  small_sardine_tab_round_herring:
  large_sardine_tab:
  anchovy_tab:
  sardine_west_min: {needs: proportion_west, in_june: sardine_final_west_min, listed: false}
  sardine_west_max: {needs: proportion_west, in_june: sardine_final_west_max, listed: false}
  sardine_final_tac: {revises: sardine_initial_tac, starts_from: announced_sardine_tac}
  anchovy_final_tac: {revises: anchovy_initial_tac}
  small_sardine_tab_anchovy_final: {revises: small_sardine_tab_anchovy_initial}
  sardine_west_issued_min:
    needs: proportion_west
    named: &least Sardine west of Cape Agulhas, at least {sardine_west_min_percent} of the TAC issued
  sardine_west_issued_max:
    needs: proportion_west
    named: &most Sardine west of Cape Agulhas, at most {sardine_west_max_percent} of the TAC issued
  sardine_final_west_issued_min:
    {revises: sardine_west_issued_min, needs: proportion_west, named: *least}
  sardine_final_west_issued_max:
    {revises: sardine_west_issued_max, needs: proportion_west, named: *most}

# Nothing from here on changes a limit, but for the choice among a reading's options.
provisos:
  sizes:
    says: >-
      The directed sardine TAC and the large sardine TAB are for fish over 14 cm. The three small
      sardine TABs are for fish of 14 cm or less.
  pools:
    says: >-
      The relatively small TABs that OMP-14 introduced, such as the anchovy TAB and that for small
      sardine with directed sardine, are pools open to all rights holders. Formally the season is
      to close if one of these is exceeded, though the specification accepts ad hoc decisions until
      they have a firmer basis.

readings:
  projection_catch:
    means: the catch in June's projection
    equations: [anchovy_tac_after]
    says: OMP.20 and OMP.22 use a “TAC after” that the document never defines.
    options:  # the first is the default
      before: the “TAC before” that is defined above OMP.20
      constrained: the output of OMP.13
  june_smoothing:
    means: June's smoothing
    equations: [anchovy_final_tac_smoothed]
    says: OMP.15 does not say how its two TACs are to be had at another projected biomass.
    options:
      end_points: >-
        each TAC at the recruitment that OMP.22 gives for its end of the zone, with the catch
        held at this year's value
      actual_inputs: both TACs at the observed recruitment
  small_tab_base:
    means: the base of the small sardine TAB
    equations: [small_sardine_tab_directed]
    says: OMP.5 does not say which sardine TAC it applies to when only a part is given in January.
    options:
      full: the full TAC
      initial: the part given in January
  anchovy_mean:
    means: the mean anchovy biomass
    equations: [anchovy_initial_tac_unconstrained]
    says: >-
      The mean November anchovy biomass of 1984 to 1999 has more digits in the 2008 document than
      in Table 1.
    options:
      printed: 1 380 kt, as the table has it
      unrounded: 1 380.28 kt, as in 2008
    sets: {unrounded: {mean_anchovy_biomass: 1380.28}}
  omega is sigma:
    equations: [small_sardine_tab_directed]
    says: ω is the value that Table 1 lists as σ, and “Table A.1” is Table 1.
  last year's TAC:
    equations: [sardine_tac_constrained, sardine_smoothing_top, anchovy_initial_tac_constrained,
                anchovy_smoothing_top]
    says: Last year's TAC is its final TAC, for both species.
  the ends of OMP.8:
    equations: [sardine_tac_smoothed]
    says: >-
      The sardine TAC is smoothed from OMP.18 at the threshold, with average recruitment, to
      OMP.2 at the top of the zone. The buffer rule then applies to the smoothed TAC.
  the ends of OMP.9:
    equations: [anchovy_initial_tac_smoothed]
    says: >-
      The anchovy TAC is smoothed from OMP.19 at the threshold to OMP.4 at the top of the zone,
      whether or not a constraint binds.
  the full TAC below the threshold:
    equations: [sardine_initial_tac_tapered, sardine_tac_doubled]
    says: >-
      Below the threshold, the full sardine TAC is twice the initial one. Where the biomass ratio
      equals x, both cases of OMP.17 give zero.
  OMP.19 is garbled:
    equations: [anchovy_initial_tac_tapered, anchovy_smoothing_bottom]
    says: >-
      OMP.19 is garbled in the copy used. It is read as the taper of OMP.17, without the half.
  the spatial rule:
    equations: [sardine_west_min_share, sardine_west_max_share]
    says: >-
      The spatial rule allows ten percentage points either side of the two surveys' mean, within
      none and all of the catch. In tonnes, it is applied to the TAC that has been issued.
  what June starts from:
    equations: [small_sardine_tab_anchovy_final]
    says: >-
      June starts from the TACs announced in January, which are the working group's where it
      departed from the procedure. It does not revise the TAB of OMP.5.
  above the maximum:
    equations: [anchovy_final_tac_constrained, anchovy_final_tac_before]
    says: >-
      If the working group announced an anchovy TAC above the maximum, that figure is June's
      maximum, since a revision never lowers the TAC.
  sardine recruitment:
    equations: [sardine_final_tac]
    says: >-
      Sardine recruitment is needed only below the top of the buffer zone. From there up, the
      final sardine TAC is January's.
  the jump in June:
    equations: [sardine_final_tac_buffered, sardine_final_tac_exceptional]
    says: >-
      The final sardine TAC jumps at the threshold, where OMP.18 hands over to OMP.11. The jump
      is kept.
  OMP.14 against its prose:
    equations: [small_sardine_tab_anchovy_final]
    says: >-
      OMP.14 is followed where the prose differs from it: the observed ratio applies to the
      increase in the anchovy TAC even when it is below γ.
  the survey's start:
    equations: [anchovy_recruits_november]
    says: The survey's start is in months after 1 May, and may be negative.
  negative terms:
    equations: [anchovy_projected_recruit_biomass, anchovy_projected_biomass]
    says: >-
      A negative count of recruits still to be caught, or of surviving adults, is kept as the
      equations give it.
  OMP.24 is garbled:
    equations: [anchovy_final_tac_tapered]
    says: >-
      OMP.24 is garbled in the copy used. It is read as the taper of OMP.17, on the bracket of
      OMP.12 at the observed recruitment over that bracket at the recruitment of OMP.23.
      It never gives less than January's TAC.

# A year file may change parameters, but not so as to break these.
requirements:
  the minimum sardine TAC is not above the maximum: sardine_minimum_tac <= sardine_maximum_tac
  the minimum anchovy TAC is not above the maximum: anchovy_minimum_tac <= anchovy_maximum_tac
  the logistic curve rises: b50 < b95

notes:
  no proportions west:
    when: not given(proportion_west[Y-1])
    warning: >-
      The shares of sardine west of Cape Agulhas are left out, so the spatial rule is not applied,
      though it is part of OMP-14.
    advice: Give them under proportion_west.
  below a threshold, whatever the finding:
    when: decision.finding == "normal"
    equations: [sardine_initial_tac_tapered, anchovy_initial_tac_tapered]
    warning: >-
      The decision records no Exceptional Circumstances, but a November biomass is below its
      threshold, so the formulae for them apply all the same.
  initial above full, in January:
    stage: january
    when: announced(sardine_initial_tac) > announced(sardine_tac) + 0.0005
    warning: >-
      With the working group's limits, the initial sardine TAC ({announced(sardine_initial_tac)})
      is above the full TAC ({announced(sardine_tac)}).
    advice: Give both in the decision if both are to change.
  initial above full, in June:
    stage: june
    when: announced_sardine_tac > announced(sardine_tac) + 0.0005
    warning: >-
      With the working group's limits, the initial sardine TAC ({announced_sardine_tac}) is above
      the full TAC ({announced(sardine_tac)}).
    advice: Give both in the decision if both are to change.
  negative bracket:
    when: recruits_to_be_caught < 0
    equations: [anchovy_projected_recruit_biomass]
    note: >-
      More anchovy has been caught than the TAC assumed in the projection, so the bracket in
      OMP.20 is negative. It is kept as written, and raises the projected biomass.
  negative adults:
    when: surviving_adults < 0
    equations: [anchovy_projected_biomass]
    note: >-
      More adult anchovy have been caught than the November survey implies, so the adult term in
      OMP.21 is negative. It is kept as written.
  catch outweighs the stock:
    stage: june
    when: catch_weight_age1_g * anchovy_catch_age1_bn > anchovy_biomass
    warning: >-
      The catch of anchovy at age 1, {anchovy_catch_age1_bn}, would weigh more than the
      November biomass of {anchovy_biomass}.
    advice: Check both figures.
  full TAC set but not used:
    when: decided(sardine_tac) and sardine_biomass < 2 * sardine_threshold
    equations: [sardine_final_tac]
    warning: >-
      The working group set the full sardine TAC at {announced(sardine_tac)}. June's equations do
      not use that figure: they revise the initial sardine TAC.
  sardine TAC falls:
    when: decided(sardine_initial_tac) and sardine_final_tac < announced(sardine_initial_tac)
    equations: [sardine_final_tac]
    warning: >-
      The sardine TAC announced in January is above the procedure's full TAC, so OMP.11 gives a
      final TAC of {sardine_final_tac}, below the {announced(sardine_initial_tac)} announced.
  TAB falls:
    when: small_sardine_tab_anchovy_final < announced(small_sardine_tab_anchovy_initial) - 0.0005
    equations: [small_sardine_tab_anchovy_final]
    warning: >-
      OMP.14 gives a final TAB with anchovy below the
      {announced(small_sardine_tab_anchovy_initial)} that stood in January, since the working
      group departed from the procedure then.
  anchovy TAC above the maximum:
    when: decided(anchovy_initial_tac) and announced(anchovy_initial_tac) > anchovy_maximum_tac
    equations: [anchovy_final_tac]
    warning: >-
      The anchovy TAC announced in January is above the maximum TAC. June keeps it, since a
      revision never lowers the anchovy TAC.

# What the report says of the year. Comments with one topic make a paragraph, in this order.
comments:
  well above the threshold:
    for_each: &species
      - {species: sardine, tac: sardine_tac}
      - {species: anchovy, tac: anchovy_initial_tac}
    topic: '{species}'
    when: '{species}_biomass > 1.1 * {species}_threshold'
    says: >-
      The November biomass of {{species}_biomass} is
      {{species}_biomass - {species}_threshold} above
      its Exceptional Circumstances threshold of {{species}_threshold}.
  just above the threshold:
    for_each: *species
    topic: '{species}'
    when: '{species}_threshold < {species}_biomass <= 1.1 * {species}_threshold'
    says: >-
      The November biomass of {{species}_biomass} is
      just above
      its Exceptional Circumstances threshold of {{species}_threshold},
      by {{species}_biomass - {species}_threshold}.
  exactly at the threshold:
    for_each: *species
    topic: '{species}'
    when: '{species}_biomass == {species}_threshold'
    says: >-
      The November biomass of {{species}_biomass} is
      exactly at
      its Exceptional Circumstances threshold of {{species}_threshold}.
  below the threshold:
    for_each: *species
    topic: '{species}'
    when: '{species}_biomass < {species}_threshold'
    says: >-
      The November biomass of {{species}_biomass} is
      {{species}_threshold - {species}_biomass} below
      its Exceptional Circumstances threshold of {{species}_threshold}.
  no constraint:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "above the smoothing zone"
      and applied({tac}_constrained) == "within the bounds"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, and no constraint changes it.
    reason: The {species} TAC follows the survey biomass, and no constraint changed it.
  two-tier floor:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "above the smoothing zone"
      and applied({tac}_constrained) == "two-tier floor"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, but the two-tier floor holds the TAC at
      {{tac}_constrained}: the {Y-1} TAC of {previous_{species}_tac} was above
      the two-tier threshold of {{species}_tier}, so the TAC may fall no further than
      {percent({species}_maximum_decrease)} below that threshold.
    reason: The two-tier floor set the {species} TAC.
  largest decrease:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "above the smoothing zone"
      and applied({tac}_constrained) == "largest decrease from last year"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, but the TAC may fall by no more than
      {percent({species}_maximum_decrease)} from the {previous_{species}_tac} of {Y-1}, which
      holds it at {{tac}_constrained}.
    reason: The limit on a decrease from last year set the {species} TAC.
  minimum TAC:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "above the smoothing zone"
      and applied({tac}_constrained) == "minimum TAC"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, which is raised to the minimum TAC of
      {{tac}_constrained}.
    reason: The minimum TAC set the {species} TAC.
  maximum TAC:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "above the smoothing zone"
      and applied({tac}_constrained) == "maximum TAC"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, which gives way to the maximum TAC of
      {{tac}_constrained}.
    reason: The maximum TAC set the {species} TAC.
  smoothed:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "in the smoothing zone"
      and {species}_smoothing_bottom != {species}_smoothing_top
    says: >-
      That is in the smoothing zone, where equation {equation({tac}_smoothed)} draws a straight line
      from {{species}_smoothing_bottom} at the threshold to {{species}_smoothing_top} at a biomass
      of {{species}_threshold + {species}_smoothing_width}, and gives {{tac}_smoothed}.
    reason: >-
      November {species} biomass is near enough to its Exceptional Circumstances threshold for the
      TAC to be smoothed.
  level across the zone:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "in the smoothing zone"
      and {species}_smoothing_bottom == {species}_smoothing_top
    says: >-
      That is in the smoothing zone of equation {equation({tac}_smoothed)}, but the TAC is
      {{tac}_smoothed} at both ends of the zone, and so throughout it.
    reason: >-
      November {species} biomass is in the smoothing zone, throughout which the constraints hold
      the {species} TAC at {{tac}_smoothed}.
  tapered:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "Exceptional Circumstances"
      and applied({species}_initial_tac_tapered) == "tapered"
    says: >-
      So the taper in equation {equation({species}_initial_tac_tapered)} scales the TAC down from
      {{tac}_before} to {{tac}}, whatever last year's TAC was.
    reason: >-
      November {species} biomass is below its Exceptional Circumstances threshold, so the {species}
      TAC is scaled down.
  no catch:
    for_each: *species
    topic: '{species}'
    when: >-
      applied({tac}) == "Exceptional Circumstances"
      and applied({species}_initial_tac_tapered) == "biomass too low for any catch"
    says: >-
      It is under {percent({species}_zero_below)} of that, so equation
      {equation({species}_initial_tac_tapered)} allows no catch.
    reason: >-
      November {species} biomass is under {percent({species}_zero_below)} of its Exceptional
      Circumstances threshold, so the {species} TAC is zero.
  half in January:
    topic: sardine
    when: applied(sardine_initial_tac) == "Exceptional Circumstances" and sardine_tac_doubled > 0
    says: In January the procedure gives {sardine_initial_tac}, which is half of its full TAC.
    reason: Only half of the full sardine TAC is given in January.
  the range for June:
    topic: sardine
    stage: january
    when: applied(sardine_initial_tac) == "Exceptional Circumstances" and sardine_tac_doubled > 0
    says: >-
      The rest is not assured: recruitment will put June's final TAC between {sardine_initial_tac}
      and {largest_final_tac}.
  buffer rule:
    topic: sardine
    when: applied(sardine_initial_tac) == "buffer rule"
    says: >-
      The buffer rule, equation {equation(sardine_initial_tac_buffered)}, gives
      {sardine_initial_tac} in January; any more depends on recruitment.
    reason: The buffer rule held part of the sardine TAC back in January.
  all in January:
    topic: sardine
    when: applied(sardine_initial_tac) == "given in full"
    says: The procedure gives all of it in January.
  bycatch:
    for_each: {base: [full, initial]}
    topic: bycatch
    when: small_tab_base == "{base}"
    equations: [small_sardine_tab_directed, small_sardine_tab_anchovy_initial,
                small_sardine_tab_round_herring, large_sardine_tab, anchovy_tab]
    says: >-
      January's TABs allow small sardine of {percent(omega)} of the {base} sardine TAC and
      {percent(gamma)} of the anchovy TAC. The other three are fixed.
  bycatch after a departure:
    topic: bycatch
    when: >-
      decided(sardine_tac) or decided(anchovy_initial_tac)
      or (decided(sardine_initial_tac) and small_tab_base == "initial")
    equations: [small_sardine_tab_directed, small_sardine_tab_anchovy_initial,
                small_sardine_tab_round_herring, large_sardine_tab, anchovy_tab]
    says: Those shares are of the procedure's own TACs, and not of the working group's.
  bycatch after a departure from the part issued:
    topic: bycatch
    when: >-
      decided(sardine_initial_tac) and small_tab_base == "full"
      and not decided(sardine_tac) and not decided(anchovy_initial_tac)
    equations: [small_sardine_tab_directed]
    says: The sardine share is of the procedure's full TAC, and not of the working group's figure.

  nothing was held back:
    topic: sardine in June
    when: applied(sardine_final_tac) == "as in January"
    says: At this biomass the procedure holds nothing back for June.
    reason: June leaves the sardine TAC at {sardine_final_tac}, as nothing is held back for it.
  released by recruitment:
    for_each:
      - {how: buffered, label: within the bounds}
      - {how: exceptional, label: in proportion to recruitment}
    topic: sardine in June
    when: applied(sardine_final_tac_{how}) == "{label}"
    reason: >-
      Sardine recruitment of {sardine_recruits_bn} puts the final sardine TAC at
      {sardine_final_tac}.
  sardine recruitment:
    for_each: {how: [buffered, exceptional]}
    topic: sardine in June
    equations: ['sardine_final_tac_{how}']
    says: >-
      Recruitment is {sardine_recruits_bn}, against the reference level of
      {average_sardine_recruits_bn}, and equation {equation(sardine_final_tac_{how})} applies.
  well above the threshold in June:
    topic: anchovy in June
    stage: june
    when: anchovy_projected_biomass > 1.1 * anchovy_threshold
    says: >-
      Recruits of {anchovy_recruits_bn} and the surviving adults project to a November biomass of
      {anchovy_projected_biomass}, which is
      {anchovy_projected_biomass - anchovy_threshold} above
      the threshold of {anchovy_threshold}.
  just above the threshold in June:
    topic: anchovy in June
    stage: june
    when: anchovy_threshold < anchovy_projected_biomass <= 1.1 * anchovy_threshold
    says: >-
      Recruits of {anchovy_recruits_bn} and the surviving adults project to a November biomass of
      {anchovy_projected_biomass}, which is
      just above
      the threshold of {anchovy_threshold},
      by {anchovy_projected_biomass - anchovy_threshold}.
  exactly at the threshold in June:
    topic: anchovy in June
    stage: june
    when: anchovy_projected_biomass == anchovy_threshold
    says: >-
      Recruits of {anchovy_recruits_bn} and the surviving adults project to a November biomass of
      {anchovy_projected_biomass}, which is
      exactly at
      the threshold of {anchovy_threshold}.
  below the threshold in June:
    topic: anchovy in June
    stage: june
    when: anchovy_projected_biomass < anchovy_threshold
    says: >-
      Recruits of {anchovy_recruits_bn} and the surviving adults project to a November biomass of
      {anchovy_projected_biomass}, which is
      {anchovy_threshold - anchovy_projected_biomass} below
      the threshold of {anchovy_threshold}.
  no recruits are left:
    topic: anchovy in June
    stage: june
    when: anchovy_projected_recruit_biomass == 0
    says: All of that is adults, since the catch that is assumed would take every recruit.
  no increase in June:
    topic: anchovy in June
    when: applied(anchovy_final_tac_tapered) == "January's TAC"
    says: Equation {equation(anchovy_final_tac_tapered)} therefore applies, and allows no increase.
    reason: >-
      Projected anchovy biomass is below its threshold, so the final anchovy TAC stays at January's
      {anchovy_final_tac}.
  a smaller increase in June:
    topic: anchovy in June
    when: applied(anchovy_final_tac_tapered) == "tapered"
    says: Equation {equation(anchovy_final_tac_tapered)} therefore applies, and limits the increase.
    reason: >-
      Projected anchovy biomass is below its threshold, so the taper puts the final anchovy TAC at
      {anchovy_final_tac}.
  smoothed in June:
    topic: anchovy in June
    when: applied(anchovy_final_tac) == "in the smoothing zone"
    says: That is within the smoothing zone of equation {equation(anchovy_final_tac_smoothed)}.
    reason: >-
      Projected anchovy biomass is in the smoothing zone, which puts the final anchovy TAC at
      {anchovy_final_tac}.
  constrained in June:
    for_each:
      - {label: within the bounds, outcome: and no constraint changes it}
      - {label: January's TAC, outcome: but the TAC may not fall below January's}
      - {label: two-tier floor, outcome: which is below the two-tier floor}
      - {label: largest decrease from last year, outcome: which is too far below last year's TAC}
      - {label: maximum TAC, outcome: but the TAC may not exceed its maximum}
    topic: anchovy in June
    when: >-
      applied(anchovy_final_tac) == "above the smoothing zone"
      and applied(anchovy_final_tac_constrained) == "{label}"
    says: >-
      Equation {equation(anchovy_final_tac_unconstrained)} gives {anchovy_final_tac_unconstrained},
      {outcome}.
  no constraint in June:
    topic: anchovy in June
    when: >-
      applied(anchovy_final_tac) == "above the smoothing zone"
      and applied(anchovy_final_tac_constrained) == "within the bounds"
    reason: >-
      Anchovy recruitment of {anchovy_recruits_bn} puts the final anchovy TAC at
      {anchovy_final_tac}, and no constraint changed it.
  a constraint in June:
    for_each:
      - {label: January's TAC, bound: The floor at January's TAC}
      - {label: two-tier floor, bound: The two-tier floor}
      - {label: largest decrease from last year, bound: The limit on a decrease from last year}
      - {label: maximum TAC, bound: The maximum TAC}
    topic: anchovy in June
    when: >-
      applied(anchovy_final_tac) == "above the smoothing zone"
      and applied(anchovy_final_tac_constrained) == "{label}"
    reason: >-
      {bound} sets the final anchovy TAC at {anchovy_final_tac}, where June's formula gives
      {anchovy_final_tac_unconstrained}.
  the observed ratio:
    topic: bycatch in June
    stage: june
    says: >-
      The observed ratio of juvenile sardine to anchovy is {percent(r)}, against {percent(gamma)}
      expected in January.
  rises in June:  # 0.0005 kt is half a tonne
    for_each: &revised
      - {topic: sardine, what: sardine TAC, final: sardine_final_tac, was: announced_sardine_tac}
      - topic: anchovy
        what: anchovy TAC
        final: anchovy_final_tac
        was: announced(anchovy_initial_tac)
      - topic: bycatch
        what: TAB with anchovy
        final: small_sardine_tab_anchovy_final
        was: announced(small_sardine_tab_anchovy_initial)
    topic: '{topic} in June'
    equations: ['{final}']
    when: '{final} >= {was} + 0.0005'
    says: The {what} rises from {{was}} to {{final}}.
  stays in June:
    for_each: *revised
    topic: '{topic} in June'
    equations: ['{final}']
    when: abs({final} - {was}) < 0.0005
    says: The {what} stays at {{was}}.
  falls in June:
    for_each: *revised
    topic: '{topic} in June'
    equations: ['{final}']
    when: '{final} <= {was} - 0.0005'
    says: The {what} falls from {{was}} to {{final}}.
  bycatch after a departure in June:
    topic: bycatch in June
    stage: june
    when: decided(sardine_final_tac)
    says: >-
      The small sardine TAB with directed sardine stays as it was in January. The same share of the
      working group's final TAC would be {omega * announced(sardine_final_tac)}.
  the maximum after a departure:
    topic: anchovy in June
    stage: june
    when: decided(anchovy_initial_tac)
    says: >-
      The specification bounds June's TAC by the maximum alone. That bound is extended here, so that
      June could not cut a higher TAC of the working group's.
  the catch in the projection:
    topic: anchovy in June
    stage: june
    says: >-
      The projection assumes an anchovy TAC of {anchovy_tac_after}, which is one reading of
      a term that the specification does not define.
  the projection after a departure:
    topic: anchovy in June
    stage: june
    when: decided(anchovy_final_tac)
    says: The projection is not worked again for the working group's final TAC.
  at its ceiling:
    for_each: {how: [buffered, exceptional]}
    topic: sardine in June
    when: applied(sardine_final_tac_{how}) == "ceiling on the increase"
    says: That is its ceiling.
    reason: The ceiling on June's increase sets the final sardine TAC at {sardine_final_tac}.
  the final TAB:
    topic: bycatch in June
    equations: [small_sardine_tab_anchovy_final]
    reason: >-
      With {percent(r)} juvenile sardine observed, the final TAB with anchovy comes to
      {small_sardine_tab_anchovy_final}.

  west of Cape Agulhas:
    topic: where sardine is caught
    stage: january
    equations: [sardine_west_issued_min, sardine_west_issued_max]
    says: >-
      From {sardine_west_min_percent} to {sardine_west_max_percent} of the directed catch is to be
      taken west of Cape Agulhas. That is {sardine_west_issued_min} to {sardine_west_issued_max}
      of the TAC issued in January.
  west of Cape Agulhas, until June:
    topic: where sardine is caught
    stage: january
    when: 0 < announced_sardine_tac and sardine_biomass < 2 * sardine_threshold
    equations: [sardine_west_issued_min, sardine_west_issued_max]
    says: The tonnages for the whole year will follow from June's final TAC.
  west of Cape Agulhas, in June:
    topic: where sardine is caught
    equations: [sardine_final_west_issued_min, sardine_final_west_issued_max]
    says: >-
      From {sardine_west_min_percent} to {sardine_west_max_percent} of the directed catch is to be
      taken west of Cape Agulhas, which is {sardine_final_west_issued_min} to
      {sardine_final_west_issued_max} of the final TAC.

review:
  adopted: 2014
  appendix: B
  checklist:
    - Are the survey estimates well outside the range seen when the OMP was tested?
    - Has selectivity at length moved away from what the operating models assumed?
    - Is recruitment outside the operating models' 95% envelopes?
    - Have revised data, or changes in ageing, departed from what the models were fitted to?
    - Have catches repeatedly run well over the TACs or TABs?
    - Is there new reason to revise the view of stock structure or status?
    - Has the bycatch of small sardine with anchovy changed, above all from September on?
    - Does the routine updated assessment give results outside the range that was tested?

thresholds:
  November sardine biomass: {value: sardine_biomass, threshold: sardine_threshold}
  November anchovy biomass: {value: anchovy_biomass, threshold: anchovy_threshold}
  projected anchovy biomass: {value: anchovy_projected_biomass, threshold: anchovy_threshold}

figures:
  sardine rule:
    number: 1
    caption: The control rule for the directed sardine TAC in {Y}.
    against: sardine_biomass
    up_to: 1500
    x_label: November sardine biomass
    y_label: TAC
    draw:
      Original TAC: sardine_tac
      Initial TAC: sardine_initial_tac
      Maximum TAC: largest_final_tac
    marks:
      Exceptional Circumstances threshold: sardine_threshold
      Top of buffer zone: 2 * sardine_threshold
  sardine rate:
    number: 2
    caption: The harvest rates of the original, initial and maximum sardine TACs.
    against: sardine_biomass
    up_to: 1500
    x_label: November sardine biomass
    y_label: TAC / survey biomass
    draw:
      Original TAC: sardine_tac / sardine_biomass
      Initial TAC: sardine_initial_tac / sardine_biomass
      Maximum TAC: largest_final_tac / sardine_biomass
    marks:
      Exceptional Circumstances threshold: sardine_threshold
      Top of buffer zone: 2 * sardine_threshold
  anchovy rule:
    caption: The control rule for the initial anchovy TAC in {Y}, and its harvest rate.
    against: anchovy_biomass
    up_to: 4000
    x_label: November anchovy biomass
    y_label: TAC
    draw:
      Initial TAC: anchovy_initial_tac
      Before constraints (OMP.3): anchovy_initial_tac_unconstrained
    marks: {Threshold: anchovy_threshold}
    beside:
      against: anchovy_biomass
      up_to: 4000
      x_label: November anchovy biomass
      y_label: TAC / survey biomass
      draw: {Initial TAC: anchovy_initial_tac / anchovy_biomass}
      marks: {Threshold: anchovy_threshold}
  anchovy June rule:
    caption: The final anchovy TAC for {Y} against the recruit survey's result.
    against: anchovy_recruits_bn
    up_to: 350
    x_label: May anchovy recruitment
    y_label: TAC
    draw:
      Final TAC: anchovy_final_tac
      Before constraints (OMP.12): anchovy_final_tac_unconstrained
