# The specification fixes this year's TAC. It prints the surveys, but neither the CPUE series nor
# the 2018 TAC, so those are left out.
# It states no period of use; 2019 to 2022 is inferred from the four-yearly review.
year: 2019
status: final
document:
  title: Hake TAC for 2019
  recomputed: true
hake2018:
  source: >-
    Ross-Gillespie, Butterworth, Glazer and Fairweather, The 2018 Operational Management Procedure
    for the South African Merluccius paradoxus and M. capensis resources, Tables C2 to C4
  surveys: hake-surveys-1985-2018.csv
  published:
    tac_t: 146431
