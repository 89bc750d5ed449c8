# ILLUSTRATIVE. These operating models are invented, and were not tuned towards any published result.
# It is study-omp14-panel.yml with each test applied across the Reference Set.
# The year opens on 1 November, so month 6.5 is mid-May.
title: An illustrative review of OMP-14
start: example-pelagic.yml
status: illustrative
years: 20
simulations: 1000
seed: 1
june_month: 7.5

stocks:
  sardine:
    natural_mortality: [1.0, 0.8, 0.8, 0.8, 0.8]
    weight_g: [3, 30, 55, 72, 85]
    maturity: [0, 1, 1, 1, 1]   # so that spawning biomass is the 1+ biomass
    numbers_bn: [45, 13, 5.5, 2, 1.2]
    recruitment: {curve: hockey_stick, unfished_bn: 55, hinge: 0.3, sigma: 0.6, autocorrelation: 0.4}
    risk_threshold_kt: 340   # a fifth of the unfished biomass, by convention
  anchovy:
    natural_mortality: 1.2
    weight_g: [1, 10.7, 13.7, 15.5]
    maturity: [0, 1, 1, 1]
    numbers_bn: [560, 150, 45, 18]
    recruitment: {curve: hockey_stick, unfished_bn: 600, hinge: 0.2, sigma: 0.7, autocorrelation: 0.3}
    risk_threshold_kt: 600   # likewise

fleets:
  directed_sardine:
    stock: sardine
    selectivity: [0, 1, 1, 1, 1]
    weight_g: [15, 48, 66, 80, 90]
    seasons:   # each gives the year's catch up to then
      - {month: 5, catch: 0.6 * sardine_initial_tac}
      - {month: 9, catch: sardine_final_tac}
  directed_anchovy:
    stock: anchovy
    weight_g: [4.8, 11, 14, 15.5]
    bycatch: {stock: sardine, selectivity: [0.6, 0, 0, 0, 0], weight_g: [12, 48, 66, 80, 90], cv: 0.4}
    seasons:
      - month: 5.5
        catch: 0.2 * anchovy_initial_tac
        selectivity: [0.3, 1, 0.5, 0]
        bycatch_limit: small_sardine_tab_anchovy_initial
      - month: 8.5
        catch: anchovy_final_tac
        selectivity: [1, 0.1, 0, 0]
        bycatch_limit: small_sardine_tab_anchovy_final
  other_sardine_bycatch:   # half of each of the other three pools is used
    stock: sardine
    month: 7
    catch: 0.5 * (small_sardine_tab_directed + small_sardine_tab_round_herring + large_sardine_tab)
    selectivity: [1, 0.4, 0.4, 0.4, 0.4]
    weight_g: [12, 48, 66, 80, 90]
    cv: 0.3

observations:
  sardine_biomass: {stock: sardine, month: close, selectivity: [0, 1, 1, 1, 1], bias: 0.9, cv: 0.3}
  anchovy_biomass: {stock: anchovy, month: close, selectivity: [0, 1, 1, 1], cv: 0.2}
  proportion_west: {value: 0.5}   # the model has no areas
  # A weight of 1 g counts fish.
  june.sardine_recruits_bn:
    {stock: sardine, month: 6.5, selectivity: [1, 0, 0, 0, 0], weight_g: 1, bias: 0.5, cv: 0.4}
  june.anchovy_recruits_bn:
    {stock: anchovy, month: 6.5, selectivity: [1, 0, 0, 0], weight_g: 1, bias: 0.8, cv: 0.25}
  june.survey_start_months: {value: 0.5}
  june.anchovy_catch_age0_bn:
    {fleet: directed_anchovy, month: 6.5, selectivity: [1, 0, 0, 0], weight_g: 1}
  june.anchovy_catch_age1_bn:
    {fleet: directed_anchovy, month: 6.5, selectivity: [0, 1, 1, 1], weight_g: 1}
  june.survey_ratio:
    stock: sardine
    month: 6.5
    selectivity: [1, 0, 0, 0, 0]
    weight_g: 12
    over: {stock: anchovy, selectivity: [1, 0, 0, 0], weight_g: 4.8}
    bias: 0.6
    cv: 0.4
  june.commercial_ratio:   # from the fish in the sea, since a closed fishery has no catch to sample
    stock: sardine
    month: 7
    selectivity: [1, 0, 0, 0, 0]
    weight_g: 12
    over: {stock: anchovy, selectivity: [1, 0.1, 0, 0], weight_g: [4.8, 11, 14, 15.5]}
    bias: 0.6
    cv: 0.5

operating_models:
  base: {weight: 2, means: Hockey-stick recruitment with the central natural mortality}
  higher_mortality:
    means: Adults of both species die faster, and recruit more to make up for it
    stocks:
      sardine: {natural_mortality: 1.0, recruitment: {unfished_bn: 68}}
      anchovy: {natural_mortality: [1.2, 1.4, 1.4, 1.4], recruitment: {unfished_bn: 650}}
  no_hinge:
    means: Recruitment follows a Beverton-Holt curve
    stocks:
      sardine: {recruitment: {curve: beverton_holt, steepness: 0.8}}
      anchovy: {recruitment: {curve: beverton_holt, steepness: 0.9}}
  poor_sardine_recruitment:
    robustness: true
    across: reference_set
    means: Sardine recruitment is 30% lower for five years
    stocks: {sardine: {recruitment: {multiplier: {2018-2022: 0.7}}}}
  anchovy_predation:
    robustness: true
    across: reference_set
    means: Natural mortality of anchovy is a tenth higher from 2025
    stocks: {anchovy: {mortality_multiplier: {2025-2034: 1.1}}}
  hyperstable_surveys:
    robustness: true
    across: reference_set
    means: The November surveys fall more slowly than the stocks do
    observations: {sardine_biomass: {power: 0.8}, anchovy_biomass: {power: 0.8}}

candidates:
  less_anchovy: {parameters: {alpha: 0.5}}

risk: {sardine: 0.21, anchovy: 0.25}

tune:   # the most sardine that keeps nearly the most anchovy
  grid:
    beta: {from: 0.02, to: 0.3, steps: 8}
    alpha: {from: 0.1, to: 1, steps: 10}
  maximise: directed_sardine
  keeping: {directed_anchovy: 0.95}
