# Illustrative: invented data, for the gallery's area rule.
year: 2026
status: illustrative
lobster:
  procedure: gallery/area-rule.yml
  source: Invented
  previous_tac_north_t: 235
  previous_tac_west_t: 900
  previous_tac_south_t: 460
  catch_rates: gallery/area-data.csv
