# A buffer for scientific uncertainty, in a fishery whose seasons straddle two years.
title: the P* buffer rule
reference: >-
  Ralston, S., Punt, A.E., Hamel, O.S., DeVore, J.D. and Conser, R.J. 2011. A meta-analytic approach
  to quantifying scientific uncertainty in stock assessments. Fishery Bulletin 109: 217–231.
introduction: >-
  The overfishing limit (OFL) is taken to be lognormal about its estimate. The acceptable biological
  catch (ABC) is the catch that has a chance P* of being above the true OFL. The values are
  illustrative.
abbreviations: {ABC: acceptable biological catch, OFL: overfishing limit}

tables:
  assessment:
    biomass:
      symbol: B
      means: Biomass as the season opens
      unit: t
      lag: -1  # the assessment forecasts the coming season and the next
      restated: whole

parameters:
  rate: {symbol: 'E_{MSY}', means: Harvest rate at MSY, value: 0.18, allowed: 0 to 1}
  p_star: {symbol: 'P^{*}', means: Accepted chance of overfishing, value: 0.4, allowed: above 0 to 0.5}
  sigma: {means: Standard deviation of the log OFL, value: 0.5, allowed: at least 0}

equations:
  ofl:
    number: 1
    symbol: OFL_y
    means: Overfishing limit
    unit: t
    formula: rate * biomass[Y]
  buffer:
    number: 2
    symbol: b
    means: Share of the OFL that is allowed
    formula: exp(sigma * normal_quantile(p_star))
  abc:
    number: 3
    symbol: ABC_y
    means: Acceptable biological catch
    unit: t
    formula: floor(buffer * ofl)
  outlook:
    symbol: ABC_{y+1}
    means: Outlook for {Y+1}
    unit: t
    formula: significant(buffer * rate * biomass[Y+1], 2)

limits: [ofl, abc]
evidence: [outlook]

comments:
  the buffer:
    equations: [ofl, abc]
    says: >-
      A harvest rate of {percent(rate)} gives an overfishing limit of {ofl}. To keep the chance of
      overfishing to {percent(p_star)}, the ABC is {percent(buffer)} of that, or {abc}.

provisos:
  illustrative:
    equations: [abc]
    says: >-
      The values that this rule specifies are illustrative, and no agency has adopted them for this
      stock.
