# ILLUSTRATIVE. Every input here and in the example-*.csv tables is invented, to show one year with
# all three current procedures and a June revision. None of it is real.
year: 2022
status: illustrative
document:
  title: An illustrative year, with its mid-year revision
omp14:
  source: Invented for illustration
  sardine_biomass_t: 450000
  anchovy_biomass_t: 650000
  previous_sardine_tac_t: 200000
  previous_anchovy_tac_t: 300000
  proportion_west: [0.45, 0.61]
  june:
    sardine_recruits_bn: 18
    anchovy_recruits_bn: 100
    survey_start_months: 0.7
    anchovy_catch_age1_bn: 2
    anchovy_catch_age0_bn: 4
    survey_ratio: 0.05
    commercial_ratio: 0.25
hake2018:
  source: Invented for illustration
  previous_tac_t: 130000
  cpue: example-hake-cpue.csv
  surveys: example-hake-surveys.csv
  capensis_share: example-hake-capensis-share.csv
horse_mackerel2014:
  source: Invented for illustration
  previous_tac_t: 40000
  series: example-horse-mackerel.csv
