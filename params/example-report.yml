# ILLUSTRATIVE. Every input here and in example-report/ is invented, and so is the institute. The
# year shows how an analyst makes a report their own; docs/own-report.md explains each key.
year: 2016
status: illustrative
document:
  title: Initial sardine and anchovy limits for 2016
  number: EXAMPLE/2015/DEC/01
  organisation: An Illustrative Fisheries Institute
  logo: example-report/logo.svg
  header: Recommended catch limits for small pelagic fish
  paper: a4
  word_template: example-report/house.docx
  summary: example-report/summary.md
  chapters: [example-report/assessment.py, example-report/survey.md]
  appendices: [example-report/terms.md]
  bibliography: example-report/references.bib
  files: [example-report/assessment.csv, example-report/transects.svg]
  leave_out: [coverage]
omp14:
  notebook: example-report/limits.py
  source: Invented for illustration
  sardine_biomass_t: 820000
  anchovy_biomass_t: 1900000
  previous_sardine_tac_t: 120000
  previous_anchovy_tac_t: 400000
  proportion_west: [0.38, 0.46]
