# Illustrative: invented data, for the gallery's ratio rule.
year: 2025
status: illustrative
flatfish:
  procedure: gallery/ratio-rule.yml
  source: Invented
  previous_advice_t: 2400
  survey: gallery/ratio-data.csv
  lengths: gallery/ratio-data.csv
