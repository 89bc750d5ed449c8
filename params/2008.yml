# The inputs and results printed in the source below. That document dates last year's TACs 2006,
# but its first footnote shows that they are those of 2007.
# Its alpha of 0.12 and its beta correct those of the candidate Straw3, and give the same limits.
# Its authors left open whether the risk threshold for anchovy should rise above 0.25.
year: 2008
status: final
document:
  title: Initial sardine and anchovy TACs and sardine TAB for 2008
  recomputed: true
omp08:
  source: >-
    Cunningham and Butterworth, Initial Sardine and Anchovy TACs and Sardine TAB for 2008,
    Using OMP-08
  sardine_biomass_t: 260685
  anchovy_biomass_t: 2507501
  previous_sardine_tac_t: 162436
  previous_anchovy_tac_t: 386942   # the normal season only
  published:
    sardine_tac_unconstrained_t: 29003
    sardine_tac_t: 90776
    anchovy_initial_tac_unconstrained_t: 38097
    anchovy_initial_tac_t: 247500
    gamma: 0.101
    sardine_initial_tab_t: 28565.9
