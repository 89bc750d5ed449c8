# Illustrative: invented data, for the gallery's smoothed rule.
year: 2026
status: illustrative
redfish:
  procedure: gallery/smoothed-rule.yml
  source: Invented
  previous_tac_t: 5400
  surveys: gallery/smoothed-data.csv
