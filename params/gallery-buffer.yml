# Illustrative: invented data, for the gallery's buffer rule.
year: 2025/26
status: illustrative
pilchard:
  procedure: gallery/buffer-rule.yml
  source: Invented
  assessment: gallery/buffer-data.csv
