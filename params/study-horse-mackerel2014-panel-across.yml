# ILLUSTRATIVE. These operating models are invented, and were not tuned towards any published result.
# It is study-horse-mackerel2014-panel.yml with each test applied across the Reference Set.
# It opens in 2021, since that year's CPUE first enters the TAC for 2023.
title: An illustrative review of horse mackerel OMP-2014
start: example.yml
section: horse_mackerel2014
status: illustrative
years: 20
simulations: 1000
seed: 1

stocks:
  horse_mackerel:
    natural_mortality: 0.3
    weight_g: [4, 25, 70, 130, 200, 270, 335, 390, 480]
    maturity: [0, 0, 0.3, 0.9, 1, 1, 1, 1, 1]
    numbers_bn: [1.7, 1.05, 0.76, 0.53, 0.36, 0.24, 0.16, 0.105, 0.2]
    recruitment: {unfished_bn: 1.9, steepness: 0.7, sigma: 0.5, autocorrelation: 0.3}
    risk_threshold_kt: 200

fleets:
  pelagic:   # it meets juveniles by chance, and stops at the PUCL
    stock: horse_mackerel
    month: 3
    catch: pucl
    encounter_rate: 0.17
    cv: 0.5
    selectivity: [1, 0.3, 0, 0, 0, 0, 0, 0, 0]
    weight_g: [10, 30, 70, 130, 200, 270, 335, 390, 480]
    catch_before_t: {2021: 2810}
  midwater:
    stock: horse_mackerel
    month: 6
    catch: midwater_tac
    cv: 0.05
    selectivity: &adults [0, 0, 0.2, 0.7, 1, 1, 1, 1, 1]
    catch_before_t: {2021: 40000}

observations:
  series.cpue:
    {stock: horse_mackerel, month: 6, selectivity: *adults, bias: from_history, cv: 0.15, autocorrelation: 0.4}
  series.survey:
    stock: horse_mackerel
    month: 4
    selectivity: [0, 0.3, 0.8, 1, 1, 1, 1, 1, 1]
    bias: from_history
    cv: 0.3
    missed: 0.15
  series.bycatch: {fleet: pelagic, month: 11}

operating_models:
  base: {weight: 2, means: A steepness of 0.7}
  lower_steepness:
    means: A steepness of 0.6
    stocks: {horse_mackerel: {recruitment: {steepness: 0.6}}}
  higher_steepness:
    means: A steepness of 0.85
    stocks: {horse_mackerel: {recruitment: {steepness: 0.85}}}
  poor_start:
    robustness: true
    across: reference_set
    means: The study opens in a run of weak recruitment
    stocks: {horse_mackerel: {recruitment: {last_residual: -1, autocorrelation: 0.5}}}
  hyperstable_CPUE:
    robustness: true
    across: reference_set
    means: The CPUE follows the square root of abundance
    observations: {series.cpue: {power: 0.5}}
  mortality_event:
    robustness: true
    across: reference_set
    means: Natural mortality is half as much again for two years
    stocks: {horse_mackerel: {mortality_multiplier: {2028-2029: 1.5}}}

statistics:
  above_msy:
    means: Late biomass over that at MSY
    of: horse_mackerel.spawning_biomass_t / horse_mackerel.spawning_at_msy_t
    years: 2037-2041
    over_simulations: median

risk: {horse_mackerel: 0.1}
require: {above_msy: at least 1}

candidates:
  slow_rise: {parameters: {x_incr: 0.05}}

tune:   # how fast the TAC may rise, while both of those hold
  solve:
    x_incr: {from: 0, to: 0.4}
