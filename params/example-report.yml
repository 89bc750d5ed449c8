# ILLUSTRATIVE. Every input here and in own-report/ is invented, and so is the institute. The
# year shows how an analyst makes a report their own; docs/how-to/own-report.md explains each key.
year: 2016
status: illustrative
document:
  affiliations: [An Illustrative Department of Fisheries Science]
  acknowledgements: The crew of an invented survey vessel are thanked for the data.
  title: Initial sardine and anchovy limits for 2016
  number: EXAMPLE/2015/DEC/01
  organisation: An Illustrative Fisheries Institute
  logo: own-report/logo.svg
  header: Recommended catch limits for small pelagic fish
  paper: a4
  word_template: own-report/house.docx
  summary: own-report/summary.md
  chapters: [own-report/assessment.py, own-report/survey.md]
  appendices: [own-report/terms.md]
  bibliography: own-report/references.bib
  files: [own-report/assessment.csv, own-report/transects.svg]
  leave_out: [coverage]
omp14:
  notebook: own-report/limits.py
  source: Invented for illustration
  sardine_biomass_t: 820000
  anchovy_biomass_t: 1900000
  previous_sardine_tac_t: 120000
  previous_anchovy_tac_t: 400000
  proportion_west: [0.38, 0.46]
