# ILLUSTRATIVE. These operating models are invented, and were not tuned towards any published result.
# It is study-hake2018-panel.yml with each test applied across the Reference Set.
# It opens in 2021, since that year's CPUE first enters the TAC for 2023.
title: An illustrative review of hake OMP-2018
start: example.yml
section: hake2018
status: illustrative
years: 20
simulations: 1000
seed: 1

stocks:
  paradoxus:
    natural_mortality: [0.75, 0.75, 0.6, 0.5, 0.42, 0.38, 0.35, 0.35, 0.35]
    weight_g: [5, 50, 180, 400, 700, 1050, 1450, 1850, 2700]
    maturity: [0, 0, 0.05, 0.4, 0.85, 1, 1, 1, 1]
    numbers_bn: [2.6, 1.23, 0.57, 0.29, 0.145, 0.075, 0.04, 0.022, 0.028]
    recruitment: {unfished_bn: 2.9, steepness: 0.8, sigma: 0.35, autocorrelation: 0.3}
    risk_threshold_kt: 250
  capensis:
    natural_mortality: [0.75, 0.75, 0.6, 0.5, 0.42, 0.38, 0.35, 0.35, 0.35]
    weight_g: [6, 60, 210, 470, 820, 1250, 1750, 2250, 3300]
    maturity: [0, 0, 0.05, 0.3, 0.75, 1, 1, 1, 1]
    numbers_bn: [0.95, 0.45, 0.21, 0.113, 0.065, 0.038, 0.023, 0.014, 0.024]
    recruitment: {unfished_bn: 1.0, steepness: 0.8, sigma: 0.35, autocorrelation: 0.3}
    risk_threshold_kt: 100

fleets:   # one TAC, taken on two coasts from both species
  west_coast:
    month: 6
    catch: 0.7 * tac
    cv: 0.03
    catch_before_t: {2021: 91000}
    stocks:
      paradoxus: {selectivity: &deep [0, 0.03, 0.3, 0.8, 1, 1, 1, 0.9, 0.8]}
      capensis: {selectivity: &shallow_west [0, 0.01, 0.05, 0.2, 0.35, 0.45, 0.45, 0.45, 0.45]}
  south_coast:
    month: 6
    catch: 0.3 * tac
    cv: 0.03
    catch_before_t: {2021: 39000}
    stocks:
      paradoxus: {selectivity: *deep}
      capensis: {selectivity: &shallow_south [0, 0.01, 0.1, 0.3, 0.5, 0.6, 0.6, 0.6, 0.6]}

observations:
  cpue.paradoxus_west:
    {stock: paradoxus, month: 6, selectivity: *deep, bias: from_history, cv: 0.12, autocorrelation: 0.5}
  cpue.paradoxus_south:
    {stock: paradoxus, month: 6, selectivity: *deep, bias: from_history, cv: 0.2, autocorrelation: 0.5}
  cpue.capensis_west:
    {stock: capensis, month: 6, selectivity: *shallow_west, bias: from_history, cv: 0.15, autocorrelation: 0.5}
  cpue.capensis_south:
    {stock: capensis, month: 6, selectivity: *shallow_south, bias: from_history, cv: 0.2, autocorrelation: 0.5}
  # A cruise that is missed gives neither species.
  surveys.paradoxus_west:
    {stock: paradoxus, month: 0.5, bias: from_history, cv: 0.3, missed: 0.1, cruise: summer}
  surveys.paradoxus_south:
    {stock: paradoxus, month: 4, bias: from_history, cv: 0.45, missed: 0.25, cruise: autumn}
  surveys.capensis_west:
    {stock: capensis, month: 0.5, bias: from_history, cv: 0.35, missed: 0.1, cruise: summer}
  surveys.capensis_south:
    {stock: capensis, month: 4, bias: from_history, cv: 0.3, missed: 0.25, cruise: autumn}
  surveys.vessel_west: {value: Africana}
  surveys.vessel_south: {value: Africana}
  capensis_share.west: {fleet: west_coast, stock: capensis, over: {fleet: west_coast}, cv: 0.15}
  capensis_share.south: {fleet: south_coast, stock: capensis, over: {fleet: south_coast}, cv: 0.15}

operating_models:
  base: {weight: 2, means: Beverton-Holt recruitment with a steepness of 0.8}
  lower_steepness:
    means: The deep-water species has a steepness of 0.7
    stocks: {paradoxus: {recruitment: {steepness: 0.7}}}
  ricker:
    means: Recruitment follows a Ricker curve, as cannibalism could make it
    stocks:
      paradoxus: {recruitment: {curve: ricker, steepness: 0.7}}
      capensis: {recruitment: {curve: ricker, steepness: 0.7}}
  recruitment_failure:
    robustness: true
    across: reference_set
    means: Recruitment of the deep-water species is halved for three years
    stocks: {paradoxus: {recruitment: {multiplier: {2026-2028: 0.5}}}}
  effort_creep:
    robustness: true
    across: reference_set
    means: The trawlers grow 2% more efficient each year, unnoticed
    observations:
      cpue.paradoxus_west: {creep: 0.02}
      cpue.paradoxus_south: {creep: 0.02}
      cpue.capensis_west: {creep: 0.02}
      cpue.capensis_south: {creep: 0.02}
  uncertain_start:
    robustness: true
    across: reference_set
    means: The starting numbers at each age are known only to 30%
    stocks: {paradoxus: {numbers_cv: 0.3}, capensis: {numbers_cv: 0.3}}

statistics:
  above_msy:
    means: Paradoxus over MSY level, 2037–41
    of: paradoxus.spawning_biomass_t / paradoxus.spawning_at_msy_t
    years: 2037-2041
    over_simulations: median
  low_tac:
    means: Chance that the TAC is ever below 100 000 t
    of: limit.tac_t < 100000
    over_years: highest

risk: {paradoxus: 0.3, capensis: 0.1}
require: {above_msy: at least 1}

candidates:
  lower_cap: {parameters: {maximum_tac_t: 145000}}
  lowest_cap: {parameters: {maximum_tac_t: 120000}}
