# ILLUSTRATIVE. Every input here and in team/ is invented. No number is typed in this file: a script
# adds up the survey, last year's TACs come from a workbook, and a chapter is a Word file.
year: 2016
status: illustrative
prepare:
  - run: team/totals.py
    reads: [team/strata.csv]
    writes: [november.csv]
document:
  title: Initial sardine and anchovy limits for 2016
  chapters: [team/survey.docx]
omp14:
  source: Invented for illustration
  sardine_biomass_t: {file: november.csv, column: sardine_t, year: Y-1}
  anchovy_biomass_t: {file: november.csv, column: anchovy_t, year: Y-1}
  proportion_west: {file: november.csv, column: sardine_p_west, year: [Y-1, Y-2]}
  previous_sardine_tac_t: {file: team/limits.xlsx, column: sardine_tac_t, year: Y-1}
  previous_anchovy_tac_t: {file: team/limits.xlsx, column: anchovy_tac_t, year: Y-1}
