# Illustrative: invented data, for the gallery's stepped rule.
year: 2025
status: illustrative
billfish:
  procedure: gallery/stepped-rule.yml
  source: Invented
  previous_tac_t: 12000
  indices:  # one stock's rows, from a table of several
    file: gallery/stepped-data.csv
    where: {Stock: north}
    columns: {year: Yr, index: Combined}
