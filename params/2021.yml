# The source prints no result. It gives neither the 2020 TAC nor a settled critical biomass, and
# at this biomass neither can change the TAC, so both are left out.
# Its alpha was provisional, since OMP-18rev had still to be tuned.
year: 2021
status: final
document:
  title: Initial anchovy TAC for 2021
  recomputed: true
anchovy2021:
  source: de Moor, The formulae used to set the 2021 initial anchovy TAC, Table A1
  anchovy_biomass_t: 1646846
