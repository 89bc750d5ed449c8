# Illustrative: invented data, for the gallery's rule with a fitted input.
year: 2026
status: illustrative
prepare:
  - run: gallery/fitted-biomass.R
    reads: [gallery/fitted-data.csv]
    writes: [fitted-biomass.csv]
rockfish:
  procedure: gallery/fitted-rule.yml
  source: Invented
  biomass_t: {file: fitted-biomass.csv, column: biomass_t, year: Y-1}
