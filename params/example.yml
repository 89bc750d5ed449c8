# ILLUSTRATIVE. Every input here and in the example-*.csv tables is invented, to show one year with
# three procedures and a June revision. None of it is real, and no year lay within all three
# periods of use. Those of hake and horse mackerel are inferred from their four-yearly reviews.
year: 2022
status: illustrative
document:
  title: An illustrative year, with its mid-year revision
omp14:
  # The directed sardine TAC and the large sardine TAB are for fish over 14 cm, and the small TABs
  # for the rest. The season is to close if a bycatch pool is exceeded.
  source: Invented for illustration
  sardine_biomass_t: 450000
  anchovy_biomass_t: 650000
  previous_sardine_tac_t: 200000
  previous_anchovy_tac_t: 300000
  proportion_west: [0.45, 0.61]
  history: example-pelagic-history.csv
  june:
    # If no length mode is clear, recruits are anchovy under 10.5 cm and sardine under 15.5 cm.
    sardine_recruits_bn: 18
    anchovy_recruits_bn: 100
    survey_start_months: 0.7
    anchovy_catch_age1_bn: 2
    anchovy_catch_age0_bn: 4
    survey_ratio: 0.05       # juvenile sardine to anchovy, by mass
    commercial_ratio: 0.25   # by mass too, in May's catches of at least 50% anchovy
hake2018:
  source: Invented for illustration
  previous_tac_t: 130000
  cpue: example-hake-cpue.csv
  surveys: example-hake-surveys.csv
  capensis_share: example-hake-capensis-share.csv
  history: example-hake-history.csv
  assessment: example-hake-assessment.csv
horse_mackerel2014:
  source: Invented for illustration
  previous_tac_t: 40000
  series: example-horse-mackerel.csv   # a real CPUE is the Desert Diamond's alone
