# A TAC for each area, which is rounded, and is left alone unless it would change enough.
title: the rule by area
reference: >-
  Breen, P.A., Bentley, N., Haist, V., Starr, P.J. and Sykes, D.R. 2016. Management procedures for
  New Zealand lobster stocks. In Edwards, C.T.T. and Dankel, D.J. (eds), Management Science in
  Fisheries. Routledge.
introduction: >-
  Each area has a plateau rule of the kind used for rock lobster in New Zealand. The areas and the
  values are illustrative.

dimensions:
  area: [north, west, south]

inputs:
  previous_tac:
    by: area
    symbol: TAC_{y-1}
    means: TAC for {Y-1}, {area} coast
    unit: t
    carried_from: tac

tables:
  catch_rates:
    cpue: {by: area, symbol: I, means: 'CPUE, {area} coast', unit: kg/lift, allowed: at least 0}

parameters:
  plateau:
    by: area
    symbol: H
    means: TAC on the plateau, {area} coast
    unit: t
    value: {north: 240, west: 900, south: 460}
  least_change: {symbol: c, means: Smallest change that is made, value: 0.05, allowed: 0 to 1}

equations:
  target:
    by: area
    number: 1
    symbol: T_y
    means: Catch that the CPUE calls for, {area} coast
    unit: t
    formula: plateau * interpolate(cpue[Y-1], [0.3, 1, 1.5, 2.5], [0, 1, 1, 1.4])
  tac:
    by: area
    number: 2
    symbol: TAC_y
    means: TAC, {area} coast
    unit: t
    cases:
      - when: abs(target - previous_tac) < least_change * previous_tac
        label: too small a change
        formula: previous_tac
      - formula: round(target, 5)
  overall:
    number: 3
    symbol: TAC_y
    means: Total TAC
    unit: t
    formula: total(tac, area)

limits: [tac, overall]

provisos:
  illustrative:
    equations: [overall]
    says: >-
      This rule is of the kind used for rock lobster in New Zealand. The areas and the values that
      it specifies are illustrative, and are not those of any fishery there.

comments:
  catch rate:
    by: area
    topic: '{area} coast'
    equations: [target]
    says: A CPUE of {cpue[Y-1]} calls for {target}, against {plateau} on the plateau.
  no change:
    by: area
    topic: '{area} coast'
    when: applied(tac) == "too small a change"
    says: That is within {percent(least_change)} of last year's TAC, which stays at {tac}.
    reason: The {area} coast's TAC stays at {tac}, since its CPUE calls for too small a change.
