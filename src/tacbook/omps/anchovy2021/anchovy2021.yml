# The initial anchovy TAC for 2021, by the formulae of OMP-18 with interim parameter values.
# The equations are in the order of the document's Appendix A. Masses are in kt.
title: the 2021 anchovy rule
reference: >-
  de Moor, C.L. n.d. The formulae used to set the 2021 initial anchovy TAC. MARAM, University of
  Cape Town.
years: 2021
introduction: >-
  The initial total allowable catch (TAC) for anchovy follows from the November acoustic survey.
  The formulae are those of OMP-18, with the interim parameter values of de Moor (n.d.).
substantial: 3%  # the document has no guide of its own, so this is hake's

inputs:
  anchovy_biomass:
    symbol: B_{y-1}^{obs,A}
    means: November {Y-1} survey estimate of anchovy total biomass
    unit: kt
    required: true
    credible: 1 to 50000
    plausible: 50 to 15000
  previous_anchovy_tac:
    symbol: TAC_{y-1}^{A}
    means: Anchovy TAC for {Y-1}
    unit: kt
    plausible: 1 to 2000
    stock: anchovy
    initial_from: anchovy_initial_tac
    # Every TAC from the two-tier threshold up sets the same floor.
    open: {from: 0, to: anchovy_tier, says: any value of it}

parameters:
  alpha:
    symbol: \alpha
    means: Control parameter for anchovy
    value: 0.936
    allowed: above 0
    source: Table A1
  delta:
    symbol: \delta
    means: Scale-down factor for the initial TAC
    value: 0.85
    allowed: 0 to 1
    source: Table A1
  p:
    symbol: p
    means: Weight on recruitment, against November biomass
    value: 0.7
    allowed: 0 to 1
    source: Table A1
  q:
    symbol: q
    means: Average TAC under OMP-99 before scaling
    value: 300
    unit: kt
    allowed: above 0 to 50000
    source: Table A1
  mean_anchovy_biomass:
    symbol: \overline{B}_{Nov}^{A}
    means: Mean November anchovy biomass, 1984 to 1999
    value: 1380
    unit: kt
    allowed: above 0 to 50000
    source: Table A1
  anchovy_stable_tac:
    symbol: c_{stbl}^{A}
    means: Stable anchovy TAC
    value: 120
    unit: kt
    source: Table A1
  anchovy_maximum_tac:
    symbol: c_{mxtac}^{A}
    means: Maximum anchovy TAC
    value: 350
    unit: kt
    source: Table A1
  anchovy_tier:
    symbol: c_{tier}^{A}
    means: Two-tier threshold for the anchovy TAC
    value: 330
    unit: kt
    source: Table A1
  anchovy_maximum_decrease:
    symbol: c_{mxdn}^{A}
    means: Largest yearly decrease in the anchovy TAC, as a proportion
    value: 0.25
    allowed: 0 to 1
    source: Table A1
  critical_biomass:
    symbol: B_{crit}^{A}
    means: Critical biomass
    open: {from: 600, to: 800}  # not yet selected
    unit: kt
    allowed: above 0
    source: Table A1
  anchovy_smoothing_width:
    symbol: \Delta^{A}
    means: Width of the smoothing zone above the critical biomass
    value: 100
    unit: kt
    allowed: above 0 to 50000
    source: Table A1
  anchovy_zero_below:
    symbol: x^{A}
    means: Share of the anchovy threshold below which the TAC is zero
    value: 0.25
    allowed: 0 to below 1
    source: Table A1

equations:
  anchovy_initial_tac_unconstrained:
    heading: The TAC and its constraints
    prose: >-
      Recruitment is not yet known when the year opens, so the formula takes it to be average and
      holds back part of the result. A floor limits the fall from last year's TAC, or from the
      two-tier threshold if that is less.
    number: A.1
    symbol: TAC_{y,init}^{A}
    means: TAC before constraints
    unit: kt
    of: {B: anchovy_biomass}  # A.3 and A.4 work it again, at other values of B
    formula: alpha * delta * q * (p + (1 - p) * (B / mean_anchovy_biomass))
  anchovy_initial_tac_constrained:
    number: A.2
    symbol: TAC_{y,init}^{A}
    means: TAC within its constraints
    unit: kt
    of: {TAC: anchovy_initial_tac_unconstrained}
    cases:
      - when: previous_anchovy_tac <= anchovy_tier
        formula: TAC
        at_least:
          largest decrease from last year: (1 - anchovy_maximum_decrease) * previous_anchovy_tac
          stable TAC: anchovy_stable_tac
        at_most:
          maximum TAC: anchovy_maximum_tac
      - when: previous_anchovy_tac > anchovy_tier
        formula: TAC
        at_least:
          two-tier floor: (1 - anchovy_maximum_decrease) * anchovy_tier
          stable TAC: anchovy_stable_tac
        at_most:
          maximum TAC: anchovy_maximum_tac

  anchovy_initial_tac_smoothed:
    heading: Near the critical biomass
    prose: >-
      The floor does not hold below the critical biomass. Where it is what sets the TAC, a
      straight line across a narrow zone above that biomass avoids a sudden drop.
    number: A.3
    symbol: TAC_{y,init}^{A}
    means: Smoothed TAC
    unit: kt
    formula: >-
      (1 - (anchovy_biomass - critical_biomass) / anchovy_smoothing_width)
      * anchovy_smoothing_bottom
      + (anchovy_biomass - critical_biomass) / anchovy_smoothing_width * anchovy_smoothing_top
  anchovy_smoothing_bottom:
    part_of: A.3
    symbol: TAC_{y}^{A\prime\prime}
    means: TAC from A.4 at the critical biomass
    unit: kt
    formula: anchovy_initial_tac_before(critical_biomass)  # the taper is 1 there
  anchovy_smoothing_top:
    part_of: A.3
    symbol: TAC_{y}^{A\prime}
    means: TAC from A.2 at the top of the smoothing zone
    unit: kt
    formula: >-
      anchovy_initial_tac_constrained(
        anchovy_initial_tac_unconstrained(critical_biomass + anchovy_smoothing_width))
  anchovy_decrease_floor:
    part_of: A.3
    symbol: F_{y}
    means: Floor that last year's TAC sets
    unit: kt
    formula: (1 - anchovy_maximum_decrease) * min(previous_anchovy_tac, anchovy_tier)

  anchovy_initial_tac_tapered:
    heading: Below the critical biomass
    prose: >-
      The metarule scales the TAC down steeply, and closes the fishery at a fixed share of the
      critical biomass.
    number: A.4
    symbol: TAC_{y,init}^{A}
    means: TAC under the Critical Biomass metarule
    unit: kt
    cases:
      - when: anchovy_biomass / critical_biomass < anchovy_zero_below
        label: biomass too low for any catch
        formula: 0
      - when: anchovy_zero_below <= anchovy_biomass / critical_biomass < 1
        label: tapered
        formula: >-
          anchovy_initial_tac_before
          * ((anchovy_biomass / critical_biomass - anchovy_zero_below) / (1 - anchovy_zero_below))^2
  anchovy_initial_tac_before:
    part_of: A.4
    symbol: TAC_{y}^{A,before}
    means: TAC before the Critical Biomass metarule
    unit: kt
    of: {B: anchovy_biomass}
    formula: anchovy_initial_tac_unconstrained(B)
    at_least:
      stable TAC: anchovy_stable_tac
    at_most:
      maximum TAC: anchovy_maximum_tac

  anchovy_initial_tac:
    heading: Which equation applies
    symbol: TAC_{y,init}^{A}
    means: Initial directed anchovy TAC
    unit: kt
    cases:
      - when: anchovy_biomass < critical_biomass
        label: below the critical biomass
        formula: anchovy_initial_tac_tapered  # A.4
      - when: anchovy_biomass > critical_biomass + anchovy_smoothing_width
        label: above the smoothing zone
        formula: anchovy_initial_tac_constrained  # A.2
      - when: >-
          anchovy_decrease_floor > anchovy_initial_tac_unconstrained
          and anchovy_decrease_floor >= anchovy_stable_tac
        label: in the smoothing zone
        formula: anchovy_initial_tac_smoothed  # A.3
      - label: no smoothing applies
        formula: anchovy_initial_tac_constrained  # A.2

limits: [anchovy_initial_tac]

provisos:
  alpha:
    equations: [anchovy_initial_tac_unconstrained]
    says: >-
      The document's α of 0.936 was provisional. It came from early tests of joint sardine and
      anchovy candidates, and the anchovy-only OMP-18rev had still to be tuned.
requirements:
  the stable TAC is not above the maximum: anchovy_stable_tac <= anchovy_maximum_tac

readings:
  anchovy_mean:
    means: the mean anchovy biomass
    equations: [anchovy_initial_tac_unconstrained]
    says: >-
      The mean November anchovy biomass of 1984 to 1999 has more digits in the 2008 document than
      in Table A1.
    options:
      printed: 1 380 kt, as the table has it
      unrounded: 1 380.28 kt, as in 2008
    sets: {unrounded: {mean_anchovy_biomass: 1380.28}}
  the sign in A.4:
    equations: [anchovy_initial_tac_tapered, anchovy_smoothing_bottom]
    says: >-
      A.4 has lost a minus sign in the copy used: its numerator is the biomass ratio less x, as
      in OMP-14's equation OMP.17. Where the ratio equals x, both cases give zero.
  when A.3 applies:
    equations: [anchovy_decrease_floor]
    says: >-
      A.3 applies only where the floor from last year's TAC is what binds in A.2 at the observed
      biomass.
  values left out:
    equations: [anchovy_initial_tac]
    says: >-
      The document leaves the critical biomass undecided and does not give last year's TAC.
      Either may be left out only where it cannot change the result.

# What the report says of the year, in this order.
comments:
  well above the critical biomass:
    for_each: &critical
      - {level: the critical biomass, if: not left_open(critical_biomass)}
      - {level: the highest critical biomass, if: left_open(critical_biomass)}
    when: '{if} and anchovy_biomass > 1.1 * critical_biomass'
    says: >-
      The survey biomass of {anchovy_biomass} is
      {anchovy_biomass - critical_biomass} above
      {level} of {critical_biomass}.
  just above the critical biomass:
    for_each: *critical
    when: '{if} and critical_biomass < anchovy_biomass <= 1.1 * critical_biomass'
    says: >-
      The survey biomass of {anchovy_biomass} is
      just above
      {level} of {critical_biomass},
      by {anchovy_biomass - critical_biomass}.
  exactly at the critical biomass:
    for_each: *critical
    when: '{if} and anchovy_biomass == critical_biomass'
    says: >-
      The survey biomass of {anchovy_biomass} is
      exactly at
      {level} of {critical_biomass}.
  below the critical biomass:
    for_each: *critical
    when: '{if} and anchovy_biomass < critical_biomass'
    says: >-
      The survey biomass of {anchovy_biomass} is
      {critical_biomass - anchovy_biomass} below
      {level} of {critical_biomass}.
  no constraint:
    when: >-
      (applied(anchovy_initial_tac) == "above the smoothing zone"
       or applied(anchovy_initial_tac) == "no smoothing applies")
      and applied(anchovy_initial_tac_constrained) == "within the bounds"
    says: >-
      Equation {equation(anchovy_initial_tac_unconstrained)} gives
      {anchovy_initial_tac_unconstrained}, and no constraint changes it.
    reason: The anchovy TAC follows the survey biomass, and no constraint changed it.
  two-tier floor:
    when: >-
      (applied(anchovy_initial_tac) == "above the smoothing zone"
       or applied(anchovy_initial_tac) == "no smoothing applies")
      and applied(anchovy_initial_tac_constrained) == "two-tier floor"
    says: >-
      Equation {equation(anchovy_initial_tac_unconstrained)} gives
      {anchovy_initial_tac_unconstrained}, but the two-tier floor holds the TAC at
      {anchovy_initial_tac_constrained}: the {Y-1} TAC of {previous_anchovy_tac} was above
      the two-tier threshold of {anchovy_tier}, so the TAC may fall no further than
      {percent(anchovy_maximum_decrease)} below that threshold.
    reason: The two-tier floor set the anchovy TAC.
  largest decrease:
    when: >-
      (applied(anchovy_initial_tac) == "above the smoothing zone"
       or applied(anchovy_initial_tac) == "no smoothing applies")
      and applied(anchovy_initial_tac_constrained) == "largest decrease from last year"
    says: >-
      Equation {equation(anchovy_initial_tac_unconstrained)} gives
      {anchovy_initial_tac_unconstrained}, but the TAC may fall by no more than
      {percent(anchovy_maximum_decrease)} from the {previous_anchovy_tac} of {Y-1}, which
      holds it at {anchovy_initial_tac_constrained}.
    reason: The limit on a decrease from last year set the anchovy TAC.
  stable TAC:
    when: >-
      (applied(anchovy_initial_tac) == "above the smoothing zone"
       or applied(anchovy_initial_tac) == "no smoothing applies")
      and applied(anchovy_initial_tac_constrained) == "stable TAC"
    says: >-
      Equation {equation(anchovy_initial_tac_unconstrained)} gives
      {anchovy_initial_tac_unconstrained}, which is raised to the stable TAC of
      {anchovy_initial_tac_constrained}.
    reason: The stable TAC set the anchovy TAC.
  maximum TAC:
    when: >-
      (applied(anchovy_initial_tac) == "above the smoothing zone"
       or applied(anchovy_initial_tac) == "no smoothing applies")
      and applied(anchovy_initial_tac_constrained) == "maximum TAC"
    says: >-
      Equation {equation(anchovy_initial_tac_unconstrained)} gives
      {anchovy_initial_tac_unconstrained}, which gives way to the maximum TAC of
      {anchovy_initial_tac_constrained}.
    reason: The maximum TAC set the anchovy TAC.
  smoothed:
    when: applied(anchovy_initial_tac) == "in the smoothing zone"
    says: >-
      Equation {equation(anchovy_initial_tac_unconstrained)} gives
      {anchovy_initial_tac_unconstrained}, less than the floor of {anchovy_decrease_floor} that last
      year's TAC sets. This near the critical biomass, equation
      {equation(anchovy_initial_tac_smoothed)} eases that floor: the TAC of {anchovy_initial_tac}
      lies between {anchovy_smoothing_bottom} at the bottom of the smoothing zone and
      {anchovy_smoothing_top} at its top.
    reason: >-
      Anchovy biomass is in the zone just above the critical biomass, where the floor from last
      year's TAC is eased.
  tapered:
    when: >-
      applied(anchovy_initial_tac) == "below the critical biomass"
      and applied(anchovy_initial_tac_tapered) == "tapered"
    says: >-
      So the Critical Biomass metarule, equation {equation(anchovy_initial_tac_tapered)}, scales the
      TAC down from {anchovy_initial_tac_before} to {anchovy_initial_tac}, whatever last year's TAC
      was.
    reason: Anchovy biomass is below the critical biomass, so the metarule scales the TAC down.
  no catch:
    when: >-
      applied(anchovy_initial_tac) == "below the critical biomass"
      and applied(anchovy_initial_tac_tapered) == "biomass too low for any catch"
    says: >-
      It is under {percent(anchovy_zero_below)} of that level, so the Critical Biomass metarule,
      equation {equation(anchovy_initial_tac_tapered)}, allows no catch.
    reason: >-
      Anchovy biomass is under {percent(anchovy_zero_below)} of the critical biomass, so the
      metarule sets the TAC to zero.

thresholds:
  November anchovy biomass: {value: anchovy_biomass, threshold: critical_biomass}

figures:
  anchovy rule:
    caption: The initial anchovy TAC for {Y} against the November survey biomass.
    against: anchovy_biomass
    up_to: 4000
    x_label: November anchovy biomass
    y_label: TAC
    draw:
      TAC: anchovy_initial_tac
      Before constraints (A.1): anchovy_initial_tac_unconstrained
    marks:
      Critical biomass: critical_biomass
