# Limits in proportion to a biomass that is fitted outside the rule.
title: the fitted biomass rule
reference: >-
  North Pacific Fishery Management Council. 2020. Fishery Management Plan for Groundfish of the
  Bering Sea and Aleutian Islands Management Area.
introduction: >-
  This is the form of the Council's Tier 5 rule, which needs only a biomass and a rate of natural
  mortality. The biomass is from a random walk that is fitted to the surveys. The rule gives an
  overfishing limit (OFL) and the largest acceptable biological catch (ABC).

inputs:
  biomass: {symbol: B, means: 'Fitted biomass in {Y-1}', unit: t}

parameters:
  mortality: {symbol: M, means: Natural mortality, value: 0.25, allowed: 0 to 1}
  share: {symbol: s, means: Share of the OFL that may be caught, value: 0.75, allowed: 0 to 1}

equations:
  ofl:
    number: 1
    symbol: OFL_y
    means: Overfishing limit
    unit: t
    formula: mortality * biomass
  abc:
    number: 2
    symbol: ABC_y
    means: Largest acceptable biological catch
    unit: t
    formula: share * ofl

limits: [ofl, abc]

provisos:
  illustrative:
    equations: [abc]
    says: >-
      This rule has the form of the North Pacific Fishery Management Council's Tier 5 rule. The
      natural mortality that it specifies is illustrative, and is not the Council's.

comments:
  overfishing limit:
    equations: [ofl]
    says: >-
      Fishing the fitted biomass of {biomass} at the rate of natural mortality, {mortality}, gives
      an overfishing limit of {ofl}.
  acceptable catch:
    equations: [abc]
    says: >-
      The largest acceptable biological catch is {abc}, or {percent(share)} of the overfishing limit
      that the rule gives.
