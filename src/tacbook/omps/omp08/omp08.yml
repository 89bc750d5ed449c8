# The initial sardine and anchovy TACs and sardine TAB under OMP-08, as tuned for 2008.
# The equations are in the order of the document's appendix. Masses are in kt.
title: OMP-08
reference:
  - >-
    Cunningham, C.L. and Butterworth, D.S. n.d. Initial sardine and anchovy TACs and sardine TAB
    for 2008, using OMP-08. MARAM, University of Cape Town.
  - de Moor, C.L. and Butterworth, D.S. 2014. OMP-14. FISHERIES/2014/DEC/SWG-PEL/60.
years: 2008
introduction: >-
  OMP-08 turns the November acoustic survey into three limits for the start of the year: a total
  allowable catch (TAC) for sardine, an initial TAC for anchovy, and a total allowable bycatch
  (TAB) of sardine. This chapter follows Cunningham and Butterworth (n.d.).
substantial: 3%  # the document has no guide of its own, so this is hake's

inputs:
  sardine_biomass:
    symbol: B_{y-1,Nov}^{S}
    means: November {Y-1} survey estimate of sardine 1+ biomass
    unit: kt
    required: true
    credible: 1 to 50000
    plausible: 25 to 10000
  anchovy_biomass:
    symbol: B_{y-1,Nov}^{A}
    means: November {Y-1} survey estimate of anchovy spawner biomass
    unit: kt
    required: true
    credible: 1 to 50000
    plausible: 50 to 15000
  previous_sardine_tac:
    symbol: TAC_{y-1}^{S}
    means: Directed sardine TAC for {Y-1}
    unit: kt
    required: true
    plausible: 1 to 2000
    stock: sardine
    carried_from: sardine_tac
  previous_anchovy_tac:
    symbol: TAC_{y-1}^{A}
    means: Normal-season anchovy TAC for {Y-1}
    unit: kt
    required: true
    plausible: 1 to 2000
    stock: anchovy
    initial_from: anchovy_initial_tac

# The document uses some values without stating them. Those come from OMP-14's Table 1.
parameters:
  beta:
    symbol: \beta
    means: Control parameter for sardine
    value: 0.1112572
    allowed: 0 to 1
    source: 2008 document
  sardine_minimum_tac:
    symbol: c_{mntac}^{S}
    means: Minimum sardine TAC
    value: 90
    unit: kt
    source: 2008 document
  sardine_maximum_tac:
    symbol: c_{mxtac}^{S}
    means: Maximum sardine TAC
    value: 500
    unit: kt
    source: 2008 document
  sardine_tier:
    symbol: c_{tier}^{S}
    means: Two-tier threshold for the sardine TAC
    value: 255
    unit: kt
    source: OMP-14, Table 1
  sardine_maximum_decrease:
    symbol: c_{mxdn}^{S}
    means: Largest yearly decrease in the sardine TAC, as a proportion
    value: 0.2
    allowed: 0 to 1
    source: 2008 document
  sardine_threshold:
    symbol: B_{ec}^{S}
    means: Exceptional Circumstances threshold for sardine
    value: 250
    unit: kt
    source: 2008 document
  sardine_full_floor_biomass:
    symbol: B^{*}
    means: Sardine biomass below which the TAC may fall by more than the largest decrease
    value: 800
    unit: kt
    source: 2008 document
  alpha:
    symbol: \alpha_{ns}
    means: Control parameter for anchovy
    value: 0.12
    allowed: above 0
    source: 2008 document
  delta:
    symbol: \delta
    means: Scale-down factor for the initial TAC
    value: 0.85
    allowed: 0 to 1
    source: 2008 document
  p:
    symbol: p
    means: Weight on recruitment, against November biomass
    value: 0.7
    allowed: 0 to 1
    source: 2008 document
  q:
    symbol: q
    means: Average TAC under OMP-99 before scaling
    value: 300
    unit: kt
    allowed: above 0 to 50000
    source: 2008 document
  mean_anchovy_biomass:
    symbol: \overline{B}_{Nov}^{A}
    means: Mean November anchovy biomass, 1984 to 1999
    value: 1380.28
    unit: kt
    allowed: above 0 to 50000
    source: 2008 document
  anchovy_minimum_tac:
    symbol: c_{mntac}^{A}
    means: Minimum anchovy TAC
    value: 120
    unit: kt
    source: OMP-14, Table 1
  anchovy_maximum_tac:
    symbol: c_{mxtac}^{A}
    means: Maximum anchovy TAC
    value: 600
    unit: kt
    source: 2008 document
  anchovy_tier:
    symbol: c_{tier}^{A}
    means: Two-tier threshold for the anchovy TAC
    value: 330
    unit: kt
    source: OMP-14, Table 1
  anchovy_maximum_decrease:
    symbol: c_{mxdn}^{A}
    means: Largest yearly decrease in the anchovy TAC, as a proportion
    value: 0.25
    allowed: 0 to 1
    source: 2008 document
  anchovy_threshold:
    symbol: B_{ec}^{A}
    means: Exceptional Circumstances threshold for anchovy
    value: 400
    unit: kt
    source: OMP-14, Table 1
  anchovy_smoothing_width:
    symbol: \Delta^{A}
    means: Width of the zone that a later tuning smooths; used only for a note
    value: 100
    unit: kt
    source: OMP-14, Table 1
  round_herring_tab:
    symbol: TAB_{rh}^{S}
    means: Adult sardine bycatch set aside for round herring
    value: 3.5
    unit: kt
    source: 2008 document

equations:
  sardine_tac_unconstrained:
    heading: Directed sardine
    prose: >-
      The TAC starts as a fixed share of the survey biomass. A floor then limits how far it can
      fall from last year's. At low biomass that protection fades, until at the Exceptional
      Circumstances threshold none of it is left.
    number: A.1
    symbol: TAC_{y}^{S}
    means: Sardine TAC before constraints
    unit: kt
    formula: beta * sardine_biomass
  sardine_tac:
    number: A.2
    symbol: TAC_{y}^{S}
    means: Directed sardine TAC
    unit: kt
    cases:
      - when: sardine_biomass < sardine_full_floor_biomass
        formula: sardine_tac_unconstrained
        at_least:
          sliding floor: >-
            (1 - sardine_maximum_decrease) * sardine_floor_base
            * ((sardine_biomass - sardine_threshold)
               / (sardine_full_floor_biomass - sardine_threshold))
            + sardine_floor_at_threshold
            * ((sardine_full_floor_biomass - sardine_biomass)
               / (sardine_full_floor_biomass - sardine_threshold))
          minimum TAC: sardine_minimum_tac
        at_most:
          maximum TAC: sardine_maximum_tac
      - when: sardine_biomass >= sardine_full_floor_biomass and previous_sardine_tac <= sardine_tier
        formula: sardine_tac_unconstrained
        at_least:
          largest decrease from last year: (1 - sardine_maximum_decrease) * previous_sardine_tac
          minimum TAC: sardine_minimum_tac
        at_most:
          maximum TAC: sardine_maximum_tac
      - when: sardine_biomass >= sardine_full_floor_biomass and previous_sardine_tac > sardine_tier
        formula: sardine_tac_unconstrained
        at_least:
          two-tier floor: (1 - sardine_maximum_decrease) * sardine_tier
          minimum TAC: sardine_minimum_tac
        at_most:
          maximum TAC: sardine_maximum_tac
  sardine_floor_at_threshold:
    part_of: A.2
    symbol: TAC_{y}^{S*}
    means: Lower end of the sliding floor
    unit: kt
    formula: max(sardine_tac_unconstrained, sardine_minimum_tac as "minimum TAC")
  sardine_floor_base:
    part_of: A.2
    symbol: TAC_{y-1}^{S,tier}
    means: Last year's sardine TAC, up to the two-tier threshold
    unit: kt
    formula: min(previous_sardine_tac, sardine_tier as "two-tier threshold")

  anchovy_initial_tac_unconstrained:
    heading: Anchovy
    prose: >-
      Recruitment is not yet known when the year opens, so the formula takes it to be average and
      holds back part of the result. A TAC above the two-tier threshold is protected only as far
      as one at that threshold would be.
    number: A.3
    symbol: TAC_{y}^{1,A}
    means: Anchovy TAC before constraints
    unit: kt
    formula: alpha * delta * q * (p + (1 - p) * (anchovy_biomass / mean_anchovy_biomass))
  anchovy_initial_tac:
    number: A.4
    symbol: TAC_{y}^{1,A}
    means: Initial normal-season anchovy TAC
    unit: kt
    cases:
      - when: previous_anchovy_tac <= anchovy_tier
        formula: anchovy_initial_tac_unconstrained
        at_least:
          largest decrease from last year: (1 - anchovy_maximum_decrease) * previous_anchovy_tac
          minimum TAC: anchovy_minimum_tac
        at_most:
          maximum TAC: anchovy_maximum_tac
      - when: previous_anchovy_tac > anchovy_tier
        formula: anchovy_initial_tac_unconstrained
        at_least:
          two-tier floor: (1 - anchovy_maximum_decrease) * anchovy_tier
          minimum TAC: anchovy_minimum_tac
        at_most:
          maximum TAC: anchovy_maximum_tac

  sardine_initial_tab:
    heading: Sardine bycatch
    prose: >-
      Juvenile sardine shoal with anchovy, so the allowance grows with the anchovy TAC and,
      slowly, with the sardine biomass.
    number: A.5
    symbol: TAB_{y}^{1,S}
    means: Initial normal-season sardine TAB
    unit: kt
    decimals: 4  # the document gives it to a tenth of a tonne
    formula: gamma * anchovy_initial_tac + round_herring_tab
  gamma:
    part_of: A.5
    symbol: \gamma_{y}
    means: Allowance for juvenile sardine in anchovy catches
    formula: 0.1 + 0.1 / (1 + exp(-(1 / 0.1 * 0.00025 * (sardine_biomass - 2000))))

limits: [sardine_tac, anchovy_initial_tac, sardine_initial_tab]

provisos:
  the correction:
    equations: [sardine_tac_unconstrained, anchovy_initial_tac_unconstrained]
    says: >-
      The published tuning corrects an input to the tests of the candidate “Straw3”. The correction
      moves about 3 000 t of adult sardine from the directed catch to bycatch. So β fell from
      0.11767 to 0.1112572, and the mean directed sardine catch projected over 20 years from
      214 000 t to 207 000 t. Keeping that candidate's trade-off point took α from 0.1375 to 0.12.
      On the data of the original document, both tunings gave the same limits. On other data they
      may differ.
  the anchovy risk:
    equations: [anchovy_initial_tac_unconstrained]
    says: >-
      Cunningham and Butterworth thought that the risk threshold for anchovy might be raised above
      0.25, but left that to further tests, for the first meeting of 2008.
  the season:
    says: The anchovy TAC and the TAB are initial figures, for the normal season alone.
  the unstated constraints:
    equations: [sardine_tac, anchovy_initial_tac]
    says: >-
      Some constraints that the original document does not state, such as the two-tier thresholds
      and the minimum anchovy TAC, are from Table 1 in de Moor and Butterworth (2014), which gives
      OMP-08 with another tuning. Equations A.2 and A.4 are extended to cases that the original does
      not cover.

requirements:
  Exceptional Circumstances threshold:
    for_each: {species: [sardine, anchovy]}
    holds: '{species}_biomass >= {species}_threshold'
    otherwise: >-
      {{species}_biomass} is below the Exceptional Circumstances threshold of
      {{species}_threshold}, and the OMP-08 document gives no formulae for Exceptional
      Circumstances
  the sliding floor has a width: sardine_threshold < sardine_full_floor_biomass
  the minimum TAC is not above the maximum:
    for_each: {species: [sardine, anchovy]}
    holds: '{species}_minimum_tac <= {species}_maximum_tac'

notes:
  no smoothing:
    when: anchovy_biomass < anchovy_threshold + anchovy_smoothing_width
    equations: [anchovy_initial_tac]
    warning: >-
      The anchovy biomass is less than {anchovy_smoothing_width} above its Exceptional
      Circumstances threshold. A later tuning of OMP-08 smooths the TAC there, but this document
      gives no smoothing, so none is applied.

# What the report says of the year. Comments with one topic make a paragraph, in this order.
comments:
  well above the threshold:
    for_each: &species
      - {species: sardine, tac: sardine_tac}
      - {species: anchovy, tac: anchovy_initial_tac}
    topic: '{species}'
    when: '{species}_biomass > 1.1 * {species}_threshold'
    says: >-
      The survey biomass of {{species}_biomass} is
      {{species}_biomass - {species}_threshold} above
      its Exceptional Circumstances threshold of {{species}_threshold}.
  just above the threshold:
    for_each: *species
    topic: '{species}'
    when: '{species}_threshold < {species}_biomass <= 1.1 * {species}_threshold'
    says: >-
      The survey biomass of {{species}_biomass} is
      just above
      its Exceptional Circumstances threshold of {{species}_threshold},
      by {{species}_biomass - {species}_threshold}.
  exactly at the threshold:
    for_each: *species
    topic: '{species}'
    when: '{species}_biomass == {species}_threshold'
    says: >-
      The survey biomass of {{species}_biomass} is
      exactly at
      its Exceptional Circumstances threshold of {{species}_threshold}.
  near the minimum:
    topic: sardine
    when: >-
      sardine_threshold < sardine_biomass <= 1.1 * sardine_threshold
      and sardine_minimum_tac < sardine_tac <= 1.05 * sardine_minimum_tac
    says: The stock is low, so the TAC is near the minimum of {sardine_minimum_tac}.
    reason: >-
      Sardine biomass lies just above its Exceptional Circumstances threshold, so the sardine TAC
      is near the minimum of {sardine_minimum_tac}.
  sliding floor:
    for_each:
      - {is: ==, base: the two-tier threshold}
      - {is: '!=', base: 'the {Y-1} TAC'}
    topic: sardine
    when: >-
      applied(sardine_tac) == "sliding floor"
      and applied(sardine_floor_base) {is} "two-tier threshold"
    says: >-
      Equation {equation(sardine_tac_unconstrained)} gives {sardine_tac_unconstrained}, and the
      sliding floor of equation {equation(sardine_tac)} raises that to {sardine_tac}. This floor is
      a weighted mean of {sardine_floor_at_threshold} and a TAC {percent(sardine_maximum_decrease)}
      below {base}. The second has no weight at the threshold, and all of it at a biomass of
      {sardine_full_floor_biomass}.
    reason: The sliding floor set the sardine TAC.
  no constraint:
    for_each: *species
    topic: '{species}'
    when: applied({tac}) == "within the bounds"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, and no constraint changes it.
    reason: The {species} TAC follows the survey biomass, and no constraint changed it.
  two-tier floor:
    for_each: *species
    topic: '{species}'
    when: applied({tac}) == "two-tier floor"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, but the two-tier floor holds the TAC at
      {{tac}}: the {Y-1} TAC of {previous_{species}_tac} was above
      the two-tier threshold of {{species}_tier}, so the TAC may fall no further than
      {percent({species}_maximum_decrease)} below that threshold.
    reason: The two-tier floor set the {species} TAC.
  largest decrease:
    for_each: *species
    topic: '{species}'
    when: applied({tac}) == "largest decrease from last year"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, but the TAC may fall by no more than
      {percent({species}_maximum_decrease)} from the {previous_{species}_tac} of {Y-1}, which
      holds it at {{tac}}.
    reason: The limit on a decrease from last year set the {species} TAC.
  minimum TAC:
    for_each: *species
    topic: '{species}'
    when: applied({tac}) == "minimum TAC"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, which is raised to the minimum TAC of
      {{tac}}.
    reason: The minimum TAC set the {species} TAC.
  maximum TAC:
    for_each: *species
    topic: '{species}'
    when: applied({tac}) == "maximum TAC"
    says: >-
      Equation {equation({tac}_unconstrained)} gives
      {{tac}_unconstrained}, which gives way to the maximum TAC of
      {{tac}}.
    reason: The maximum TAC set the {species} TAC.
  bycatch:
    for_each:
      - {if: not decided(anchovy_initial_tac), whose: the}
      - {if: decided(anchovy_initial_tac), whose: the procedure's own}
    topic: bycatch
    when: '{if}'
    equations: [sardine_initial_tab]
    says: >-
      The sardine TAB allows {percent(gamma)} of {whose} anchovy TAC for juvenile sardine, and
      {round_herring_tab} of adult sardine for the round herring fishery.
    reason: The sardine TAB follows from {whose} anchovy TAC.

readings:
  last year's TACs:
    equations: [sardine_tac, anchovy_initial_tac]
    says: >-
      The document dates last year's TACs 2006. Its first footnote shows that they are those of
      2007, the year before the limits.
  which tuning:
    equations: [sardine_tac_unconstrained, sardine_tac, anchovy_initial_tac_unconstrained,
                anchovy_initial_tac, sardine_initial_tab]
    says: >-
      The parameters are those of the 2008 document. The OMP-08 column of OMP-14's Table 1 is a
      later tuning, and supplies only the values that the document uses without stating.
  the other cases of A.2:
    equations: [sardine_tac]
    says: >-
      The document prints A.2 only as it applied in 2008. Last year's TAC counts up to the
      two-tier threshold, and at high biomass the floor is the largest decrease from it, or the
      minimum TAC if that is more.
  the other case of A.4:
    equations: [anchovy_initial_tac]
    says: >-
      The document prints A.4 only for a TAC last year above the two-tier threshold. Otherwise
      the decrease is measured from last year's TAC, and the minimum TAC always holds.
  gamma is not rounded:
    equations: [gamma]
    says: >-
      γ enters A.5 unrounded, since the rounded value that the document prints does not give its
      TAB.

thresholds:
  November sardine biomass: {value: sardine_biomass, threshold: sardine_threshold}
  November anchovy biomass: {value: anchovy_biomass, threshold: anchovy_threshold}

figures:
  sardine rule:
    caption: The directed sardine TAC for {Y} against the November survey biomass.
    against: sardine_biomass
    up_to: 2000
    x_label: November sardine biomass
    y_label: TAC
    draw:
      TAC: sardine_tac
      Before constraints (A.1): sardine_tac_unconstrained
    marks:
      Exceptional Circumstances threshold: sardine_threshold
      Top of sliding floor: sardine_full_floor_biomass
  anchovy rule:
    caption: The initial anchovy TAC for {Y} against the November survey biomass.
    against: anchovy_biomass
    up_to: 4000
    x_label: November anchovy biomass
    y_label: TAC
    draw:
      TAC: anchovy_initial_tac
      Before constraints (A.3): anchovy_initial_tac_unconstrained
    marks:
      Exceptional Circumstances threshold: anchovy_threshold
