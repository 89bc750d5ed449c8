# Worked cases for OMP-14, January and June.
# Except where a published document is cited, the inputs are illustrative and the expected values
# were worked out by a model from the specification, apart from the package's code.
# Limits are in tonnes; the arithmetic under `source` is in thousands of tonnes.
# 266.7 is alpha x q, and 226.695 is alpha x delta x q. Expected limits are the OMP's own, also
# where a January decision feeds June. T(r) is the taper, (max(r - 0.25, 0)/0.75)^2, and a
# projection is written as adults + recruits.

- name: normal year
  source: "Check value derived from the specification; the projected anchovy biomass is 2799.4886"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 3000000
    previous_sardine_tac_t: 90000
    previous_anchovy_tac_t: 450000
    june:
      sardine_recruits_bn: 9
      anchovy_recruits_bn: 350
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 3
      anchovy_catch_age0_bn: 6
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits:
    sardine_tac: 104280.0
    sardine_initial_tac: 104280.0
    anchovy_initial_tac: 306531.1
    small_sardine_tab_anchovy_initial: 34308.3
    sardine_final_tac: 104280.0
    anchovy_final_tac: 450000.0
    small_sardine_tab_anchovy_final: 48655.2
  tolerance_t: 0.05

- name: buffer zone with both species smoothed
  source: "Check value derived from the specification; the projected anchovy biomass is 643.7128"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 650000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 18
      anchovy_recruits_bn: 100
      survey_start_months: 0.7
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.05
      commercial_ratio: 0.25
  limits:
    sardine_tac: 116250.0
    sardine_initial_tac: 98240.5
    anchovy_initial_tac: 206627.7
    small_sardine_tab_anchovy_initial: 21083.2
    sardine_final_tac: 119543.3
    anchovy_final_tac: 215587.7
    small_sardine_tab_anchovy_final: 32338.2
  tolerance_t: 0.05

- name: both species in Exceptional Circumstances
  source: "Check value derived from the specification; the projected anchovy biomass is 382.5761"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 90000
    previous_anchovy_tac_t: 200000
    june:
      sardine_recruits_bn: 5
      anchovy_recruits_bn: 60
      survey_start_months: 0.4
      anchovy_catch_age1_bn: 1
      anchovy_catch_age0_bn: 2
      survey_ratio: 0.1
      commercial_ratio: 0.1
  limits:
    sardine_tac: 27777.8
    sardine_initial_tac: 13888.9
    anchovy_initial_tac: 55061.5
    small_sardine_tab_anchovy_initial: 5566.7
    sardine_final_tac: 18943.1
    anchovy_final_tac: 55061.5
    small_sardine_tab_anchovy_final: 5566.7
  tolerance_t: 0.05

- name: the fixed bycatch limits
  source: "Independent calculation: Table 1; 1; 7; 0.5"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_round_herring: 1000.0, large_sardine_tab: 7000.0, anchovy_tab: 500.0}
  tolerance_t: 0.001

- name: the fixed bycatch limits stand with no fish
  source: "Independent calculation: Table 1; 1; 7; 0.5"
  year: 2015
  section:
    sardine_biomass_t: 0
    anchovy_biomass_t: 0
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_round_herring: 1000.0, large_sardine_tab: 7000.0, anchovy_tab: 500.0}
  tolerance_t: 0.001

- name: a year after the procedure's period
  source: "Independent calculation: 0.0869 x 3000 = 260.7"
  year: 2025
  section:
    sardine_biomass_t: 3000000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 260700.0}
  tolerance_t: 0.001

- name: no sardine
  source: "Independent calculation: the taper is zero up to 75; 0; 0; 0"
  year: 2015
  section:
    sardine_biomass_t: 0
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 0.0, sardine_initial_tac: 0.0, small_sardine_tab_directed: 0.0}
  tolerance_t: 0.001

- name: sardine just below a quarter of its threshold
  source: "Independent calculation: the taper is zero up to 75; 0; 0; 0"
  year: 2015
  section:
    sardine_biomass_t: 74999
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 0.0, sardine_initial_tac: 0.0, small_sardine_tab_directed: 0.0}
  tolerance_t: 0.001

- name: sardine at a quarter of its threshold
  source: "Independent calculation: the taper is zero up to 75; 0; 0; 0"
  year: 2015
  section:
    sardine_biomass_t: 75000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 0.0, sardine_initial_tac: 0.0, small_sardine_tab_directed: 0.0}
  tolerance_t: 0.001

- name: sardine just above a quarter of its threshold
  source: "Independent calculation: 90 x ((76/300 - 0.25)/0.75)^2 = 0.0018; 0.00177778/2 = 0.0009"
  year: 2015
  section:
    sardine_biomass_t: 76000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 1.7778, sardine_initial_tac: 0.8889}
  tolerance_t: 0.001

- name: last year's TAC plays no part in the sardine taper
  source: "Independent calculation: 90 x ((200/300 - 0.25)/0.75)^2 = 27.7778; 27.77777778/2 = 13.8889"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 400000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 27777.7778, sardine_initial_tac: 13888.8889}
  tolerance_t: 0.001

- name: sardine just below its threshold
  source: "Independent calculation: 90 x ((299.999/300 - 0.25)/0.75)^2 = 89.9992; 89.9992/2 = 44.9996"
  year: 2015
  section:
    sardine_biomass_t: 299999
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 89999.2, sardine_initial_tac: 44999.6}
  tolerance_t: 0.001

- name: sardine at its threshold
  source: "Independent calculation: 90; 90/2 = 45"
  year: 2015
  section:
    sardine_biomass_t: 300000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0, sardine_initial_tac: 45000.0}
  tolerance_t: 0.001

- name: sardine just above its threshold
  source: "Independent calculation: 0.9999975 x 90 + 0.0000025 x 160 = 90.0002; 90.000175/2 x (1 + (0.001/300)^0.535) = 45.0529"
  year: 2015
  section:
    sardine_biomass_t: 300001
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.175, sardine_initial_tac: 45052.9264}
  tolerance_t: 0.001

- name: buffer zone with the minimum at both ends
  source: "Independent calculation: 0.625 x 90 + 0.375 x 90 = 90; 90/2 x (1 + (150/300)^0.535) = 76.0571"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 90000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0, sardine_initial_tac: 76057.1405}
  tolerance_t: 0.001

- name: buffer zone with last year's TAC above the tier
  source: "Independent calculation: 0.625 x 90 + 0.375 x 204 = 132.75; 132.75/2 x (1 + (150/300)^0.535) = 112.1843"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 400000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 132750.0, sardine_initial_tac: 112184.2822}
  tolerance_t: 0.001

- name: sardine just below the end of the buffer zone
  source: "Independent calculation: 0.2500025 x 90 + 0.7499975 x 160 = 142.4998; 142.499825/2 x (1 + (299.999/300)^0.535) = 142.4997"
  year: 2015
  section:
    sardine_biomass_t: 599999
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 142499.825, sardine_initial_tac: 142499.6979}
  tolerance_t: 0.001

- name: sardine at the end of the buffer zone
  source: "Independent calculation: 0.25 x 90 + 0.75 x 160 = 142.5; 142.5"
  year: 2015
  section:
    sardine_biomass_t: 600000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 142500.0, sardine_initial_tac: 142500.0}
  tolerance_t: 0.001

- name: sardine just above the end of the buffer zone
  source: "Independent calculation: 0.2499975 x 90 + 0.7500025 x 160 = 142.5002; 142.500175"
  year: 2015
  section:
    sardine_biomass_t: 600001
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 142500.175, sardine_initial_tac: 142500.175}
  tolerance_t: 0.001

- name: sardine smoothed but not buffered
  source: "Independent calculation: 0.125 x 90 + 0.875 x 160 = 151.25; 151.25"
  year: 2015
  section:
    sardine_biomass_t: 650000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 151250.0, sardine_initial_tac: 151250.0}
  tolerance_t: 0.001

- name: sardine just below the end of smoothing
  source: "Independent calculation: 0.0000025 x 90 + 0.9999975 x 160 = 159.9998; 159.999825"
  year: 2015
  section:
    sardine_biomass_t: 699999
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 159999.825, sardine_initial_tac: 159999.825}
  tolerance_t: 0.001

- name: sardine at the end of smoothing
  source: "Independent calculation: 0 x 90 + 1 x 160 = 160; 160"
  year: 2015
  section:
    sardine_biomass_t: 700000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.0, sardine_initial_tac: 160000.0}
  tolerance_t: 0.001

- name: sardine just above the end of smoothing
  source: "Independent calculation: 0.8 x 200 = 160; 160"
  year: 2015
  section:
    sardine_biomass_t: 700001
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.0, sardine_initial_tac: 160000.0}
  tolerance_t: 0.001

- name: sardine floor from last year just below the minimum
  source: "Independent calculation: max(0.8 x 112.499, 90) = 90; 90"
  year: 2015
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 112499
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0, sardine_initial_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine floor from last year at the minimum
  source: "Independent calculation: max(0.8 x 112.5, 90) = 90; 90"
  year: 2015
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 112500
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0, sardine_initial_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine floor from last year just above the minimum
  source: "Independent calculation: max(0.8 x 112.501, 90) = 90.0008; 90.0008"
  year: 2015
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 112501
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.8, sardine_initial_tac: 90000.8}
  tolerance_t: 0.001

- name: sardine just below the two-tier threshold
  source: "Independent calculation: 0.8 x 254.999 = 203.9992; 203.9992"
  year: 2015
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 254999
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 203999.2, sardine_initial_tac: 203999.2}
  tolerance_t: 0.001

- name: sardine at the two-tier threshold
  source: "Independent calculation: 0.8 x 255 = 204; 204"
  year: 2015
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 255000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 204000.0, sardine_initial_tac: 204000.0}
  tolerance_t: 0.001

- name: sardine just above the two-tier threshold
  source: "Independent calculation: 0.8 x 255 = 204; 204"
  year: 2015
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 255001
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 204000.0, sardine_initial_tac: 204000.0}
  tolerance_t: 0.001

- name: sardine formula just below the minimum
  source: "Independent calculation: max(0.0869 x 1035.6, 90) = 90; 90"
  year: 2015
  section:
    sardine_biomass_t: 1035600
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 0
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0, sardine_initial_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine formula just above the minimum
  source: "Independent calculation: max(0.0869 x 1035.7, 90) = 90.0023; 90.00233"
  year: 2015
  section:
    sardine_biomass_t: 1035700
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 0
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90002.33, sardine_initial_tac: 90002.33}
  tolerance_t: 0.001

- name: sardine formula just below the floor from last year
  source: "Independent calculation: max(0.0869 x 1841.1, 160) = 160; 160"
  year: 2015
  section:
    sardine_biomass_t: 1841100
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.0, sardine_initial_tac: 160000.0}
  tolerance_t: 0.001

- name: sardine formula just above the floor from last year
  source: "Independent calculation: max(0.0869 x 1841.2, 160) = 160.0003; 160.00028"
  year: 2015
  section:
    sardine_biomass_t: 1841200
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.28, sardine_initial_tac: 160000.28}
  tolerance_t: 0.001

- name: sardine formula just below the maximum
  source: "Independent calculation: min(0.0869 x 5753.7, 500) = 499.9965; 499.99653"
  year: 2015
  section:
    sardine_biomass_t: 5753700
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 499996.53, sardine_initial_tac: 499996.53}
  tolerance_t: 0.001

- name: sardine formula just above the maximum
  source: "Independent calculation: min(0.0869 x 5753.8, 500) = 500; 500"
  year: 2015
  section:
    sardine_biomass_t: 5753800
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 500000.0, sardine_initial_tac: 500000.0}
  tolerance_t: 0.001

- name: no anchovy
  source: "Independent calculation: the taper is zero up to 150; 0"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 0
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: anchovy just below a quarter of its threshold
  source: "Independent calculation: the taper is zero up to 150; 0"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 149999
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: anchovy at a quarter of its threshold
  source: "Independent calculation: the taper is zero up to 150; 0"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 150000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: anchovy just above a quarter of its threshold
  source: "Independent calculation: 226.695 x (0.7 + 0.3 x 151/1380) x ((151/600 - 0.25)/0.75)^2 = 0.0008"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 151000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 0.8204}
  tolerance_t: 0.001

- name: last year's TAC plays no part in the anchovy taper
  source: "Independent calculation: 226.695 x (0.7 + 0.3 x 400/1380) x ((400/600 - 0.25)/0.75)^2 = 55.0615"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 450000
  limits: {anchovy_initial_tac: 55061.4533}
  tolerance_t: 0.001

- name: anchovy just below its threshold
  source: "Independent calculation: 226.695 x (0.7 + 0.3 x 599.999/1380) x ((599.999/600 - 0.25)/0.75)^2 = 188.2545"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 599999
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 188254.5271}
  tolerance_t: 0.001

- name: anchovy at its threshold
  source: "Independent calculation: 226.695 x (0.7 + 0.3 x 600/1380) = 188.2554"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 600000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 188255.413}
  tolerance_t: 0.001

- name: anchovy just above its threshold
  source: "Independent calculation: 0.99999 x 226.695 x (0.7 + 0.3 x 600/1380) + 0.00001 x 225 = 188.2558"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 600001
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 188255.7805}
  tolerance_t: 0.001

- name: anchovy smoothed with last year's TAC above the tier
  source: "Independent calculation: 0.75 x 226.695 x (0.7 + 0.3 x 600/1380) + 0.25 x 247.5 = 203.0666"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 625000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 450000
  limits: {anchovy_initial_tac: 203066.5598}
  tolerance_t: 0.001

- name: anchovy smoothed with no floor binding
  source: "Independent calculation: 0.5 x 226.695 x (0.7 + 0.3 x 600/1380) + 0.5 x 226.695 x (0.7 + 0.3 x 700/1380) = 190.7195"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 650000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
  limits: {anchovy_initial_tac: 190719.4891}
  tolerance_t: 0.001

- name: anchovy just below the end of smoothing
  source: "Independent calculation: 0.00001 x 226.695 x (0.7 + 0.3 x 600/1380) + 0.99999 x 225 = 224.9996"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 699999
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 224999.6326}
  tolerance_t: 0.001

- name: anchovy at the end of smoothing
  source: "Independent calculation: 0.75 x 300 = 225"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 700000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225000.0}
  tolerance_t: 0.001

- name: anchovy just above the end of smoothing
  source: "Independent calculation: 0.75 x 300 = 225"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 700001
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225000.0}
  tolerance_t: 0.001

- name: anchovy just below the two-tier threshold
  source: "Independent calculation: 0.75 x 329.999 = 247.4993"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 329999
  limits: {anchovy_initial_tac: 247499.25}
  tolerance_t: 0.001

- name: anchovy at the two-tier threshold
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 330000
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: anchovy just above the two-tier threshold
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 330001
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: no anchovy TAC last year
  source: "Independent calculation: 226.695 x (0.7 + 0.3 x 1000/1380) = 207.968"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 0
  limits: {anchovy_initial_tac: 207968.0217}
  tolerance_t: 0.001

- name: anchovy formula just below the floor from last year
  source: "Independent calculation: max(226.695 x (0.7 + 0.3 x 1345.5/1380), 225) = 225"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1345500
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225000.0}
  tolerance_t: 0.001

- name: anchovy formula just above the floor from last year
  source: "Independent calculation: max(226.695 x (0.7 + 0.3 x 1345.7/1380), 225) = 225.0046"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1345700
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225004.6438}
  tolerance_t: 0.001

- name: anchovy formula just below the maximum
  source: "Independent calculation: min(226.695 x (0.7 + 0.3 x 5911.1/1380), 450) = 449.9945"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 5911100
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 449994.5032}
  tolerance_t: 0.001

- name: anchovy formula just above the maximum
  source: "Independent calculation: min(226.695 x (0.7 + 0.3 x 5911.3/1380), 450) = 450"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 5911300
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 450000.0}
  tolerance_t: 0.001

- name: gamma with no sardine
  source: "Independent calculation: (0.1 + 0.1/(1 + 19^(2000/1178))) x 225 = 22.6507"
  year: 2015
  section:
    sardine_biomass_t: 0
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_anchovy_initial: 22650.7317}
  tolerance_t: 0.001

- name: gamma at 5% of its range
  source: "Independent calculation: 0.105 x 225 = 23.625"
  year: 2015
  section:
    sardine_biomass_t: 822000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_anchovy_initial: 23625.0}
  tolerance_t: 0.001

- name: gamma at its midpoint
  source: "Independent calculation: 0.15 x 225 = 33.75"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_anchovy_initial: 33750.0}
  tolerance_t: 0.001

- name: gamma at 95% of its range
  source: "Independent calculation: 0.195 x 225 = 43.875"
  year: 2015
  section:
    sardine_biomass_t: 3178000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_anchovy_initial: 43875.0}
  tolerance_t: 0.001

- name: gamma near its top
  source: "Independent calculation: (0.1 + 0.1/(1 + 19^(-6000/1178))) x 225 = 45"
  year: 2015
  section:
    sardine_biomass_t: 8000000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_anchovy_initial: 44999.9931}
  tolerance_t: 0.001

- name: directed bycatch above the buffer zone, by default
  source: "Independent calculation: 0.07 x 160 = 11.2"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_directed: 11200.0}
  tolerance_t: 0.001

- name: directed bycatch above the buffer zone, on the January portion
  source: "Independent calculation: 0.07 x 160 = 11.2"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    readings: {small_tab_base: initial}
  limits: {small_sardine_tab_directed: 11200.0}
  tolerance_t: 0.001

- name: directed bycatch in the buffer zone, by default
  source: "Independent calculation: 0.07 x 116.25 = 8.1375"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_directed: 8137.5}
  tolerance_t: 0.001

- name: directed bycatch in the buffer zone, on the January portion
  source: "Independent calculation: 0.07 x 116.25/2 x (1 + 0.5^0.535) = 6.8768"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    readings: {small_tab_base: initial}
  limits: {small_sardine_tab_directed: 6876.8331}
  tolerance_t: 0.001

- name: directed bycatch under Exceptional Circumstances, by default
  source: "Independent calculation: 0.07 x 90 x ((200/300 - 0.25)/0.75)^2 = 1.9444"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {small_sardine_tab_directed: 1944.4444}
  tolerance_t: 0.001

- name: directed bycatch under Exceptional Circumstances, on the January portion
  source: "Independent calculation: 0.07 x 90 x ((200/300 - 0.25)/0.75)^2/2 = 0.9722"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    readings: {small_tab_base: initial}
  limits: {small_sardine_tab_directed: 972.2222}
  tolerance_t: 0.001

- name: June does not revise the directed bycatch
  source: "Independent calculation: 0.07 x 116.25/2 x (1 + 0.5^0.535) = 6.8768"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 18
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {small_tab_base: initial}
  limits: {small_sardine_tab_directed: 6876.8331}
  tolerance_t: 0.001

- name: western share inside 0 and 1
  source: "Independent calculation: 0.3 x 160 = 48; 0.5 x 160 = 80"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [0.3, 0.5]
  limits: {sardine_west_min: 48000.0, sardine_west_max: 80000.0}
  tolerance_t: 0.001

- name: western share reaching 0 exactly
  source: "Independent calculation: 0 x 160 = 0; 0.2 x 160 = 32"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [0.05, 0.15]
  limits: {sardine_west_min: 0.0, sardine_west_max: 32000.0}
  tolerance_t: 0.001

- name: western share cut off at 0
  source: "Independent calculation: 0 x 160 = 0; 0.15 x 160 = 24"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [0, 0.1]
  limits: {sardine_west_min: 0.0, sardine_west_max: 24000.0}
  tolerance_t: 0.001

- name: western share just clear of 0
  source: "Independent calculation: 0.001 x 160 = 0.16; 0.201 x 160 = 32.16"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [0.1, 0.102]
  limits: {sardine_west_min: 160.0, sardine_west_max: 32160.0}
  tolerance_t: 0.001

- name: western share just clear of 1
  source: "Independent calculation: 0.799 x 160 = 127.84; 0.999 x 160 = 159.84"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [0.9, 0.898]
  limits: {sardine_west_min: 127840.0, sardine_west_max: 159840.0}
  tolerance_t: 0.001

- name: western share reaching 1 exactly
  source: "Independent calculation: 0.8 x 160 = 128; 1 x 160 = 160"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [0.85, 0.95]
  limits: {sardine_west_min: 128000.0, sardine_west_max: 160000.0}
  tolerance_t: 0.001

- name: western share cut off at 1
  source: "Independent calculation: 0.85 x 160 = 136; 1 x 160 = 160"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [1, 0.9]
  limits: {sardine_west_min: 136000.0, sardine_west_max: 160000.0}
  tolerance_t: 0.001

- name: western share in the buffer zone is of the full TAC
  source: "Independent calculation: 0.3 x 116.25 = 34.875; 0.5 x 116.25 = 58.125"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    proportion_west: [0.3, 0.5]
  limits: {sardine_west_min: 34875.0, sardine_west_max: 58125.0}
  tolerance_t: 0.001

- name: June sardine with a zero TAC
  source: "Independent calculation: the taper is zero up to 75; 0"
  year: 2015
  section:
    sardine_biomass_t: 50000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 20
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 0.0}
  tolerance_t: 0.001

- name: June sardine tapered, no recruits
  source: "Independent calculation: 13.88888889 x (1 + min(0/13.74, 1.2)) = 13.8889"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 0
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 13888.8889}
  tolerance_t: 0.001

- name: June sardine tapered, average recruits
  source: "Independent calculation: 13.88888889 x (1 + min(13.74/13.74, 1.2)) = 27.7778"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 13.74
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 27777.7778}
  tolerance_t: 0.001

- name: June sardine tapered, recruits just below the limit
  source: "Independent calculation: 13.88888889 x (1 + min(16.487/13.74, 1.2)) = 30.5545"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 16.487
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 30554.5447}
  tolerance_t: 0.001

- name: June sardine tapered, recruits at the limit
  source: "Independent calculation: 13.88888889 x (1 + min(16.488/13.74, 1.2)) = 30.5556"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 16.488
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 30555.5556}
  tolerance_t: 0.001

- name: June sardine tapered, recruits just above the limit
  source: "Independent calculation: 13.88888889 x (1 + min(16.489/13.74, 1.2)) = 30.5556"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 16.489
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 30555.5556}
  tolerance_t: 0.001

- name: June sardine tapered, recruits far above the limit
  source: "Independent calculation: 13.88888889 x (1 + min(40/13.74, 1.2)) = 30.5556"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 40
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 30555.5556}
  tolerance_t: 0.001

- name: June sardine just below the jump at 300
  source: "Independent calculation: 90 x ((299.999/300 - 0.25)/0.75)^2/2 x (1 + 5/13.74) = 61.375"
  year: 2015
  section:
    sardine_biomass_t: 299999
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 5
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 61375.0003}
  tolerance_t: 0.001

- name: June sardine at the jump at 300
  source: "Independent calculation: 45 + (5/13.74)^1.5 x 45 = 54.8784"
  year: 2015
  section:
    sardine_biomass_t: 300000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 5
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 54878.4185}
  tolerance_t: 0.001

- name: June sardine at 300 meets a ceiling of 110%
  source: "Independent calculation: 1.1 x 90 = 99"
  year: 2015
  section:
    sardine_biomass_t: 300000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 40
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 99000.0}
  tolerance_t: 0.001

- name: June sardine buffered, no recruits
  source: "Independent calculation: min(98.24047308 + (0/13.74)^1.5 x (116.25 - 98.24047308), (1.1 + 0.1/(1 - 2^-1.66099) x ((450/300)^-1.66099 - 1)) x 116.25) = 98.2405"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 0
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 98240.4731}
  tolerance_t: 0.001

- name: June sardine buffered, poor recruits
  source: "Independent calculation: min(98.24047308 + (5/13.74)^1.5 x (116.25 - 98.24047308), (1.1 + 0.1/(1 - 2^-1.66099) x ((450/300)^-1.66099 - 1)) x 116.25) = 102.1939"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 5
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 102193.9318}
  tolerance_t: 0.001

- name: June sardine buffered, average recruits
  source: "Independent calculation: min(98.24047308 + (13.74/13.74)^1.5 x (116.25 - 98.24047308), (1.1 + 0.1/(1 - 2^-1.66099) x ((450/300)^-1.66099 - 1)) x 116.25) = 116.25"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 13.74
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 116250.0}
  tolerance_t: 0.001

- name: June sardine buffered, just below the ceiling
  source: "Independent calculation: min(98.24047308 + (15.36/13.74)^1.5 x (116.25 - 98.24047308), (1.1 + 0.1/(1 - 2^-1.66099) x ((450/300)^-1.66099 - 1)) x 116.25) = 119.5272"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 15.36
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 119527.2069}
  tolerance_t: 0.001

- name: June sardine buffered, just above the ceiling
  source: "Independent calculation: min(98.24047308 + (15.38/13.74)^1.5 x (116.25 - 98.24047308), (1.1 + 0.1/(1 - 2^-1.66099) x ((450/300)^-1.66099 - 1)) x 116.25) = 119.5433"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 15.38
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 119543.3265}
  tolerance_t: 0.001

- name: June sardine just below 600, no recruits
  source: "Independent calculation: 142.4825/2 x (1 + (299.9/300)^0.535) = 142.4698"
  year: 2015
  section:
    sardine_biomass_t: 599900
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 0
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 142469.7943}
  tolerance_t: 0.001

- name: June sardine just below 600, at the ceiling
  source: "Independent calculation: (1.1 + 0.1/(1 - 2^-1.66099) x ((599.9/300)^-1.66099 - 1)) x 142.4825 = 142.4843"
  year: 2015
  section:
    sardine_biomass_t: 599900
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 60
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 142484.3245}
  tolerance_t: 0.001

- name: June sardine at 600 ignores recruits
  source: "Independent calculation: 0.25 x 90 + 0.75 x 160 = 142.5"
  year: 2015
  section:
    sardine_biomass_t: 600000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 60
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 142500.0}
  tolerance_t: 0.001

- name: June sardine at 600 needs no recruits
  source: "Independent calculation: 0.25 x 90 + 0.75 x 160 = 142.5"
  year: 2015
  section:
    sardine_biomass_t: 600000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 142500.0}
  tolerance_t: 0.001

- name: June sardine above 600 needs no recruits
  source: "Independent calculation: 0.8 x 200 = 160"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {sardine_final_tac: 160000.0}
  tolerance_t: 0.001

- name: sardine recruits left out just below 600
  source: "Independent reading: they are needed below 600"
  year: 2015
  section:
    sardine_biomass_t: 599999
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  refused: sardine_recruits_bn

- name: sardine recruits left out below 300
  source: "Independent reading: they are needed below 600"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  refused: sardine_recruits_bn

- name: announced sardine TAC feeds the tapered June rule
  source: "Independent calculation: 10 x (1 + 5/13.74) = 13.639"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 5
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {sardine_initial_tac_t: 10000}
  limits: {sardine_final_tac: 13639.0102}
  tolerance_t: 0.001

- name: announced sardine TAC of zero feeds the tapered June rule
  source: "Independent calculation: 0 x (1 + 5/13.74) = 0"
  year: 2015
  section:
    sardine_biomass_t: 200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 5
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {sardine_initial_tac_t: 0}
  limits: {sardine_final_tac: 0.0}
  tolerance_t: 0.001

- name: announced sardine TAC feeds the buffered June rule
  source: "Independent calculation: 70 + (5/13.74)^1.5 x (116.25 - 70) = 80.1528"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 5
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {sardine_initial_tac_t: 70000}
  limits: {sardine_final_tac: 80152.819}
  tolerance_t: 0.001

- name: announced sardine TAC leaves the June ceiling alone
  source: "Independent calculation: (1.1 + 0.1/(1 - 2^-1.66099) x ((450/300)^-1.66099 - 1)) x 116.25 = 119.5433"
  year: 2015
  section:
    sardine_biomass_t: 450000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 40
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {sardine_initial_tac_t: 70000}
  limits: {sardine_final_tac: 119543.3265}
  tolerance_t: 0.001

- name: announced sardine TAC stands in June above 600
  source: "Independent calculation: 0.8 x 200 = 160; 120"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {sardine_initial_tac_t: 120000}
  limits: {sardine_initial_tac: 160000.0, sardine_final_tac: 120000.0}
  tolerance_t: 0.001

- name: June anchovy unconstrained
  source: "Independent calculation: projection 564.2537 + 747.3955 = 1311.6492; TAC min(max(422.8344, 232.6088, 225), 450) = 422.8344; TAB 0.111924 x 232.6088 + 0.1 x 190.2257 = 45.0571"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 422834.437, small_sardine_tab_anchovy_final: 45057.139}
  tolerance_t: 0.001

- name: June anchovy formula just below the maximum
  source: "Independent calculation: projection 564.2537 + 814.4729 = 1378.7266; TAC min(max(449.9932, 232.6088, 225), 450) = 449.9932; TAB 0.111924 x 232.6088 + 0.1 x 217.3844 = 47.773"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 216.48
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 449993.1973, small_sardine_tab_anchovy_final: 47773.015}
  tolerance_t: 0.001

- name: June anchovy formula just above the maximum
  source: "Independent calculation: projection 564.2537 + 814.5259 = 1378.7796; TAC min(max(450.0097, 232.6088, 225), 450) = 450; TAB 0.111924 x 232.6088 + 0.1 x 217.3912 = 47.7737"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 216.49
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 450000.0, small_sardine_tab_anchovy_final: 47773.6953}
  tolerance_t: 0.001

- name: June anchovy formula just below the initial TAC
  source: "Independent calculation: projection 564.2537 + 277.5679 = 841.8216; TAC min(max(232.6078, 232.6088, 225), 450) = 232.6088; TAB 0.111924 x 232.6088 + 0.1 x 0 = 26.0346"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 84.57
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 232608.7826, small_sardine_tab_anchovy_final: 26034.5735}
  tolerance_t: 0.001

- name: June anchovy formula just above the initial TAC
  source: "Independent calculation: projection 564.2537 + 277.6099 = 841.8636; TAC min(max(232.6242, 232.6088, 225), 450) = 232.6242; TAB 0.111924 x 232.6088 + 0.1 x 0.0155 = 26.0361"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 84.58
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 232624.2357, small_sardine_tab_anchovy_final: 26036.1189}
  tolerance_t: 0.001

- name: June anchovy with no recruits but many adults
  source: "Independent calculation: projection 1142.085 + 0 = 1142.085; TAC min(max(180.2052, 306.5311, 225), 450) = 306.5311; TAB 0.111924 x 306.5311 + 0.1 x 0 = 34.3083"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 3000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 0
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 306531.0652, small_sardine_tab_anchovy_final: 34308.2728}
  tolerance_t: 0.001

- name: June anchovy floor with last year's TAC just below the tier
  source: "Independent calculation: projection 198.2939 + 512.208 = 710.5018; TAC min(max(244.1564, 146.7981, 247.4993), 450) = 247.4993; TAB 0.111924 x 146.7981 + 0.1 x 100.7012 = 26.5004"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 550000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 329999
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 247499.25, small_sardine_tab_anchovy_final: 26500.3885}
  tolerance_t: 0.001

- name: June anchovy floor with last year's TAC at the tier
  source: "Independent calculation: projection 198.2939 + 512.208 = 710.5018; TAC min(max(244.1564, 146.7981, 247.5), 450) = 247.5; TAB 0.111924 x 146.7981 + 0.1 x 100.7019 = 26.5005"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 550000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 330000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 247500.0, small_sardine_tab_anchovy_final: 26500.4635}
  tolerance_t: 0.001

- name: June anchovy floor with last year's TAC just above the tier
  source: "Independent calculation: projection 198.2939 + 512.208 = 710.5018; TAC min(max(244.1564, 146.7981, 247.5), 450) = 247.5; TAB 0.111924 x 146.7981 + 0.1 x 100.7019 = 26.5005"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 550000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 330001
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 247500.0, small_sardine_tab_anchovy_final: 26500.4635}
  tolerance_t: 0.001

- name: June anchovy formula just below the floor from last year
  source: "Independent calculation: projection 198.2939 + 520.4298 = 718.7237; TAC min(max(247.4853, 146.7981, 247.5), 450) = 247.5; TAB 0.111924 x 146.7981 + 0.1 x 100.7019 = 26.5005"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 550000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 127.02
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 247500.0, small_sardine_tab_anchovy_final: 26500.4635}
  tolerance_t: 0.001

- name: June anchovy formula just above the floor from last year
  source: "Independent calculation: projection 198.2939 + 520.4705 = 718.7644; TAC min(max(247.5018, 146.7981, 247.5), 450) = 247.5018; TAB 0.111924 x 146.7981 + 0.1 x 100.7037 = 26.5006"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 550000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 127.03
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 247501.7675, small_sardine_tab_anchovy_final: 26500.6402}
  tolerance_t: 0.001

- name: June anchovy recovers from a zero initial TAC
  source: "Independent calculation: projection 24.9445 + 850.6706 = 875.615; TAC min(max(341.6649, 0, 225), 450) = 341.6649; TAB 0.111924 x 0 + 0.1 x 341.6649 = 34.1665"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 100000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 341664.8718, small_sardine_tab_anchovy_final: 34166.4872}
  tolerance_t: 0.001

- name: June anchovy with no November biomass and a negative adult term
  source: "Independent calculation: projection -13.5776 + 858.0473 = 844.4697; TAC min(max(335.867, 0, 225), 450) = 335.867; TAB 0.111924 x 0 + 0.1 x 335.867 = 33.5867"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 0
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 335867.0457, small_sardine_tab_anchovy_final: 33586.7046}
  tolerance_t: 0.001

- name: survey starting before 1 May
  source: "Independent calculation: projection 564.2537 + 712.381 = 1276.6347; TAC min(max(391.4692, 232.6088, 225), 450) = 391.4692; TAB 0.111924 x 232.6088 + 0.1 x 158.8604 = 41.9206"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: -0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 391469.1729, small_sardine_tab_anchovy_final: 41920.6126}
  tolerance_t: 0.001

- name: survey starting on 1 May with nothing caught
  source: "Independent calculation: projection 577.8313 + 687.9384 = 1265.7697; TAC min(max(400.4894, 232.6088, 225), 450) = 400.4894; TAB 0.111924 x 232.6088 + 0.1 x 167.8806 = 42.8226"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0
      anchovy_catch_age1_bn: 0
      anchovy_catch_age0_bn: 0
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 400489.381, small_sardine_tab_anchovy_final: 42822.6334}
  tolerance_t: 0.001

- name: projection just below 600
  source: "Independent calculation: projection 140.5107 + 459.452 = 599.9627; TAC max(55.0615, 209.6192 x T(0.999952)) = 209.5927; TAB 0.111924 x 55.0615 + 0.1 x 154.5312 = 21.6158"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 109.32
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 209592.6906, small_sardine_tab_anchovy_final: 21615.838}
  tolerance_t: 0.001

- name: projection just above 600
  source: "Independent calculation: projection 140.5107 + 459.4927 = 600.0034; TAC 0.999966 x 209.6348 + 0.000034 x 247.5 = 209.6361; TAB 0.111924 x 55.0615 + 0.1 x 154.5747 = 21.6202"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 109.33
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 209636.1109, small_sardine_tab_anchovy_final: 21620.18}
  tolerance_t: 0.001

- name: projection just below 600, blending at the observed recruits
  source: "Independent calculation: projection 140.5107 + 459.452 = 599.9627; TAC max(55.0615, 209.6192 x T(0.999952)) = 209.5927; TAB 0.111924 x 55.0615 + 0.1 x 154.5312 = 21.6158"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 109.32
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {june_smoothing: actual_inputs}
  limits: {anchovy_final_tac: 209592.6906, small_sardine_tab_anchovy_final: 21615.838}
  tolerance_t: 0.001

- name: projection just above 600, blending at the observed recruits
  source: "Independent calculation: projection 140.5107 + 459.4927 = 600.0034; TAC 0.999966 x 209.6357 + 0.000034 x 247.5 = 209.637; TAB 0.111924 x 55.0615 + 0.1 x 154.5756 = 21.6203"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 109.33
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {june_smoothing: actual_inputs}
  limits: {anchovy_final_tac: 209637.0274, small_sardine_tab_anchovy_final: 21620.2716}
  tolerance_t: 0.001

- name: projection just below 600, projecting the constrained catch
  source: "Independent calculation: projection 140.5107 + 459.481 = 599.9917; TAC max(55.0615, 222.5065 x T(0.99999)) = 222.5006; TAB 0.111924 x 55.0615 + 0.1 x 167.4391 = 22.9066"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 117.14
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: constrained}
  limits: {anchovy_final_tac: 222500.5779, small_sardine_tab_anchovy_final: 22906.6267}
  tolerance_t: 0.001

- name: projection just above 600, projecting the constrained catch
  source: "Independent calculation: projection 140.5107 + 459.5427 = 600.0534; TAC 0.999466 x 222.5087 + 0.000534 x 249.2312 = 222.523; TAB 0.111924 x 55.0615 + 0.1 x 167.4615 = 22.9089"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 117.15
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: constrained}
  limits: {anchovy_final_tac: 222522.956, small_sardine_tab_anchovy_final: 22908.8645}
  tolerance_t: 0.001

- name: projection just below 700
  source: "Independent calculation: projection 140.5107 + 559.4575 = 699.9682; TAC 0.000318 x 223.3962 + 0.999682 x 250.1187 = 250.1102; TAB 0.111924 x 55.0615 + 0.1 x 195.0487 = 25.6676"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 133.89
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 250110.1919, small_sardine_tab_anchovy_final: 25667.5881}
  tolerance_t: 0.001

- name: projection just above 700
  source: "Independent calculation: projection 140.5107 + 559.4982 = 700.0089; TAC min(max(250.1267, 55.0615, 247.5), 450) = 250.1267; TAB 0.111924 x 55.0615 + 0.1 x 195.0652 = 25.6692"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 133.9
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 250126.6718, small_sardine_tab_anchovy_final: 25669.2361}
  tolerance_t: 0.001

- name: projection just below 700, blending at the observed recruits
  source: "Independent calculation: projection 140.5107 + 559.4575 = 699.9682; TAC 0.000318 x 250.1102 + 0.999682 x 250.1102 = 250.1102; TAB 0.111924 x 55.0615 + 0.1 x 195.0487 = 25.6676"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 133.89
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {june_smoothing: actual_inputs}
  limits: {anchovy_final_tac: 250110.1919, small_sardine_tab_anchovy_final: 25667.5881}
  tolerance_t: 0.001

- name: projection just above 700, blending at the observed recruits
  source: "Independent calculation: projection 140.5107 + 559.4982 = 700.0089; TAC min(max(250.1267, 55.0615, 247.5), 450) = 250.1267; TAB 0.111924 x 55.0615 + 0.1 x 195.0652 = 25.6692"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 133.9
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {june_smoothing: actual_inputs}
  limits: {anchovy_final_tac: 250126.6718, small_sardine_tab_anchovy_final: 25669.2361}
  tolerance_t: 0.001

- name: projection just below 700, projecting the constrained catch
  source: "Independent calculation: projection 140.5107 + 559.4575 = 699.9682; TAC 0.000318 x 223.3962 + 0.999682 x 250.1187 = 250.1102; TAB 0.111924 x 55.0615 + 0.1 x 195.0487 = 25.6676"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 133.89
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: constrained}
  limits: {anchovy_final_tac: 250110.1919, small_sardine_tab_anchovy_final: 25667.5881}
  tolerance_t: 0.001

- name: projection just above 700, projecting the constrained catch
  source: "Independent calculation: projection 140.5107 + 559.4982 = 700.0089; TAC min(max(250.1267, 55.0615, 247.5), 450) = 250.1267; TAB 0.111924 x 55.0615 + 0.1 x 195.0652 = 25.6692"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 133.9
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: constrained}
  limits: {anchovy_final_tac: 250126.6718, small_sardine_tab_anchovy_final: 25669.2361}
  tolerance_t: 0.001

- name: June smoothing with before and end_points
  source: "Independent calculation: projection 140.5107 + 523.2732 = 663.7839; TAC 0.362161 x 218.415 + 0.637839 x 247.5 = 236.9665; TAB 0.111924 x 55.0615 + 0.1 x 181.9051 = 24.3532"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: before, june_smoothing: end_points}
  limits: {anchovy_final_tac: 236966.5265, small_sardine_tab_anchovy_final: 24353.2216}
  tolerance_t: 0.001

- name: June smoothing with before and actual_inputs
  source: "Independent calculation: projection 140.5107 + 523.2732 = 663.7839; TAC 0.362161 x 235.4596 + 0.637839 x 247.5 = 243.1394; TAB 0.111924 x 55.0615 + 0.1 x 188.078 = 24.9705"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: before, june_smoothing: actual_inputs}
  limits: {anchovy_final_tac: 243139.4435, small_sardine_tab_anchovy_final: 24970.5133}
  tolerance_t: 0.001

- name: June smoothing with constrained and end_points
  source: "Independent calculation: projection 140.5107 + 507.9538 = 648.4645; TAC 0.515355 x 222.5087 + 0.484645 x 249.2312 = 235.4596; TAB 0.111924 x 55.0615 + 0.1 x 180.3982 = 24.2025"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: constrained, june_smoothing: end_points}
  limits: {anchovy_final_tac: 235459.6228, small_sardine_tab_anchovy_final: 24202.5312}
  tolerance_t: 0.001

- name: June smoothing with constrained and actual_inputs
  source: "Independent calculation: projection 140.5107 + 507.9538 = 648.4645; TAC 0.515355 x 235.4596 + 0.484645 x 247.5 = 241.2949; TAB 0.111924 x 55.0615 + 0.1 x 186.2335 = 24.7861"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: constrained, june_smoothing: actual_inputs}
  limits: {anchovy_final_tac: 241294.9281, small_sardine_tab_anchovy_final: 24786.0617}
  tolerance_t: 0.001

- name: June smoothing with no floor binding
  source: "Independent calculation: projection 140.5107 + 502.922 = 643.4328; TAC 0.565672 x 215.6134 + 0.434328 x 242.3359 = 227.2197; TAB 0.111924 x 55.0615 + 0.1 x 172.1583 = 23.3785"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 120
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 227219.7077, small_sardine_tab_anchovy_final: 23378.5397}
  tolerance_t: 0.001

- name: June smoothing with the survey before 1 May
  source: "Independent calculation: projection 140.5107 + 515.3628 = 655.8735; TAC 0.441265 x 208.3813 + 0.558735 x 247.5 = 230.2383; TAB 0.111924 x 55.0615 + 0.1 x 175.1768 = 23.6804"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 130
      survey_start_months: -0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 230238.2909, small_sardine_tab_anchovy_final: 23680.398}
  tolerance_t: 0.001

- name: June smoothing held at the initial TAC
  source: "Independent calculation: projection 371.6433 + 304.4422 = 676.0855; TAC 0.239145 x 247.5 + 0.760855 x 247.5 = 247.5; TAB 0.111924 x 247.5 + 0.1 x 0 = 27.7013"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 92
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 247500.0, small_sardine_tab_anchovy_final: 27701.2625}
  tolerance_t: 0.001

- name: June taper above the initial TAC
  source: "Independent calculation: projection 140.5107 + 401.1664 = 541.6771; TAC max(55.0615, 186.0201 x T(0.922694)) = 149.6484; TAB 0.111924 x 55.0615 + 0.1 x 94.587 = 15.6214"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 95
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 149648.4491, small_sardine_tab_anchovy_final: 15621.4138}
  tolerance_t: 0.001

- name: June taper projecting the constrained catch
  source: "Independent calculation: projection 140.5107 + 351.5708 = 492.0816; TAC max(55.0615, 186.0201 x T(0.865779)) = 125.397; TAB 0.111924 x 55.0615 + 0.1 x 70.3356 = 13.1963"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 95
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    readings: {projection_catch: constrained}
  limits: {anchovy_final_tac: 125397.0141, small_sardine_tab_anchovy_final: 13196.2703}
  tolerance_t: 0.001

- name: June taper with the survey before 1 May
  source: "Independent calculation: projection 140.5107 + 380.1423 = 520.6531; TAC max(55.0615, 171.1216 x T(0.889752)) = 124.5103; TAB 0.111924 x 55.0615 + 0.1 x 69.4489 = 13.1076"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 95
      survey_start_months: -0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 124510.3202, small_sardine_tab_anchovy_final: 13107.6009}
  tolerance_t: 0.001

- name: June taper just below the initial TAC
  source: "Independent calculation: projection 140.5107 + 273.5647 = 414.0755; TAC max(55.0615, 134.3559 x T(0.730038)) = 55.0615; TAB 0.111924 x 55.0615 + 0.1 x 0 = 6.1627"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 63.65
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 55061.4533, small_sardine_tab_anchovy_final: 6162.7142}
  tolerance_t: 0.001

- name: June taper just above the initial TAC
  source: "Independent calculation: projection 140.5107 + 273.6054 = 414.1162; TAC max(55.0615, 134.3723 x T(0.730105)) = 55.063; TAB 0.111924 x 55.0615 + 0.1 x 0.0016 = 6.1629"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 63.66
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 55063.0099, small_sardine_tab_anchovy_final: 6162.8699}
  tolerance_t: 0.001

- name: June taper cannot undo a normal January
  source: "Independent calculation: projection 371.6433 + 0 = 371.6433; TAC max(225, 225 x T(0.517393)) = 225; TAB 0.111924 x 225 + 0.1 x 0 = 25.183"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 20
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 225000.0, small_sardine_tab_anchovy_final: 25182.9659}
  tolerance_t: 0.001

- name: June formula just below the minimum, then tapered
  source: "Independent calculation: projection 24.9445 + 303.1775 = 328.122; TAC max(0, 120 x T(0.622872)) = 29.6605; TAB 0.111924 x 0 + 0.1 x 29.6605 = 2.9661"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 100000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 65.49
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 29660.5072, small_sardine_tab_anchovy_final: 2966.0507}
  tolerance_t: 0.001

- name: June formula just above the minimum, then tapered
  source: "Independent calculation: projection 24.9445 + 303.225 = 328.1695; TAC max(0, 120.0112 x T(0.622945)) = 29.6749; TAB 0.111924 x 0 + 0.1 x 29.6749 = 2.9675"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 100000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 65.5
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 29674.9248, small_sardine_tab_anchovy_final: 2967.4925}
  tolerance_t: 0.001

- name: June ratio just below a quarter
  source: "Independent calculation: projection 24.9445 + 28.807 = 53.7514; TAC max(0, 120 x T(0.242287)) = 0; TAB 0.111924 x 0 + 0.1 x 0 = 0"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 100000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 21
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 0.0, small_sardine_tab_anchovy_final: 0.0}
  tolerance_t: 0.001

- name: June ratio just above a quarter
  source: "Independent calculation: projection 24.9445 + 34.974 = 59.9184; TAC max(0, 120 x T(0.250841)) = 0.0002; TAB 0.111924 x 0 + 0.1 x 0.0002 = 0"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 100000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 22
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 0.151, small_sardine_tab_anchovy_final: 0.0151}
  tolerance_t: 0.001

- name: June with no anchovy at all
  source: "Independent calculation: projection 0 + 0 = 0; TAC max(0, 120 x T(0)) = 0; TAB 0.111924 x 0 + 0.1 x 0 = 0"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 0
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 0
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 0
      anchovy_catch_age0_bn: 0
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 0.0, small_sardine_tab_anchovy_final: 0.0}
  tolerance_t: 0.001

- name: June taper with every recruit due to be caught
  source: "Independent calculation: projection 77.0442 + 0 = 77.0442; TAC max(0, 120 x T(0.188835)) = 0; TAB 0.111924 x 0 + 0.1 x 0 = 0"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 200000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 15
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 0
      anchovy_catch_age0_bn: 0
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 0}
  limits: {anchovy_final_tac: 0.0, small_sardine_tab_anchovy_final: 0.0}
  tolerance_t: 0.001

- name: June taper with every recruit due to be caught and more adults
  source: "Independent calculation: projection 462.2651 + 0 = 462.2651; TAC max(10, 120 x T(0.639929)) = 32.4361; TAB 0.111924 x 10 + 0.1 x 22.4361 = 3.3629"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1200000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 15
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 0
      anchovy_catch_age0_bn: 0
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 10000}
  limits: {anchovy_final_tac: 32436.1406, small_sardine_tab_anchovy_final: 3362.857}
  tolerance_t: 0.001

- name: June taper with a negative adult term
  source: "Independent calculation: projection -15.7885 + 446.0878 = 430.2993; TAC max(0, 143.9069 x T(0.760385)) = 66.6432; TAB 0.111924 x 0 + 0.1 x 66.6432 = 6.6643"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 100000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 80
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 8
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 66643.1545, small_sardine_tab_anchovy_final: 6664.3155}
  tolerance_t: 0.001

- name: June taper with more already caught than the TAC
  source: "Independent calculation: projection 86.2002 + 416.9097 = 503.1099; TAC max(55.0615, 145.1826 x T(0.848653)) = 92.5002; TAB 0.111924 x 55.0615 + 0.1 x 37.4388 = 9.9066"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 55
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 10
      anchovy_catch_age0_bn: 20
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 92500.2076, small_sardine_tab_anchovy_final: 9906.5897}
  tolerance_t: 0.001

- name: June has no minimum of 120 outside the taper
  source: "Independent calculation: projection 718.3421 + 0 = 718.3421; TAC min(max(116.4291, 100, 75), 450) = 116.4291; TAB 0.111924 x 100 + 0.1 x 16.4291 = 12.8353"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1900000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 0
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 100000}
  limits: {anchovy_final_tac: 116429.1354, small_sardine_tab_anchovy_final: 12835.3428}
  tolerance_t: 0.001

- name: the TAC jumps where adults alone project just below 600
  source: "Independent calculation: projection 599.9637 + 0 = 599.9637; TAC max(100, 120 x T(0.916837)) = 100; TAB 0.111924 x 100 + 0.1 x 0 = 11.1924"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1592700
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 10
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 100000}
  limits: {anchovy_final_tac: 100000.0, small_sardine_tab_anchovy_final: 11192.4293}
  tolerance_t: 0.001

- name: the TAC jumps where adults alone project just above 600
  source: "Independent calculation: projection 600.0407 + 0 = 600.0407; TAC 0.999593 x 125.5228 + 0.000407 x 152.2454 = 125.5337; TAB 0.111924 x 100 + 0.1 x 25.5337 = 13.7458"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1592900
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 10
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 100000}
  limits: {anchovy_final_tac: 125533.701, small_sardine_tab_anchovy_final: 13745.7994}
  tolerance_t: 0.001

- name: the TAC jumps where adults alone project just below 700
  source: "Independent calculation: projection 699.967 + 0 = 699.967; TAC 0.00033 x 120 + 0.99967 x 144.0308 = 144.0229; TAB 0.111924 x 100 + 0.1 x 44.0229 = 15.5947"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1852300
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 10
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 100000}
  limits: {anchovy_final_tac: 144022.913, small_sardine_tab_anchovy_final: 15594.7206}
  tolerance_t: 0.001

- name: the TAC jumps where adults alone project just above 700
  source: "Independent calculation: projection 700.0441 + 0 = 700.0441; TAC min(max(130.155, 100, 75), 450) = 130.155; TAB 0.111924 x 100 + 0.1 x 30.155 = 14.2079"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1852500
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 10
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 100000}
  limits: {anchovy_final_tac: 130154.9983, small_sardine_tab_anchovy_final: 14207.9291}
  tolerance_t: 0.001

- name: adults alone project into the smoothed range
  source: "Independent calculation: projection 641.2979 + 0 = 641.2979; TAC 0.587021 x 242.4651 + 0.412979 x 242.4651 = 242.4651; TAB 0.111924 x 242.4651 + 0.1 x 0 = 27.1377"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1700000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 20
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  limits: {anchovy_final_tac: 242465.087, small_sardine_tab_anchovy_final: 27137.7334}
  tolerance_t: 0.001

- name: adults alone project into the smoothed range, lower announced TAC
  source: "Independent calculation: projection 641.2979 + 0 = 641.2979; TAC 0.587021 x 121.1539 + 0.412979 x 147.8764 = 132.1897; TAB 0.111924 x 100 + 0.1 x 32.1897 = 14.4114"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1700000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 10
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 100000}
  limits: {anchovy_final_tac: 132189.7002, small_sardine_tab_anchovy_final: 14411.3993}
  tolerance_t: 0.001

- name: adults alone project past 600 and theta is negative
  source: "Independent calculation: projection 652.6647 + 33.8759 = 686.5406; TAC 0.134594 x 120 + 0.865406 x 139.3098 = 136.7108; TAB 0.111924 x 50 + 0.1 x 86.7108 = 14.2673"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1800000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 0
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 6
      anchovy_catch_age0_bn: 20
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 50000}
  limits: {anchovy_final_tac: 136710.7842, small_sardine_tab_anchovy_final: 14267.2931}
  tolerance_t: 0.001

- name: announced anchovy TAC above the formula binds in June
  source: "Independent calculation: projection 564.2537 + 384.8743 = 949.1279; TAC min(max(290.9958, 320, 225), 450) = 320; TAB 0.111924 x 320 + 0.1 x 0 = 35.8158"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 120
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 320000}
  limits: {anchovy_final_tac: 320000.0, small_sardine_tab_anchovy_final: 35815.7738}
  tolerance_t: 0.001

- name: announced anchovy TAC below the OMP's lowers the June floor
  source: "Independent calculation: projection 1142.085 + 0 = 1142.085; TAC min(max(213.1649, 160, 150), 450) = 213.1649; TAB 0.111924 x 160 + 0.1 x 53.1649 = 23.2244"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 3000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 200000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 20
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 160000}
  limits: {anchovy_final_tac: 213164.883, small_sardine_tab_anchovy_final: 23224.3752}
  tolerance_t: 0.001

- name: announced anchovy TAC enters the projection
  source: "Independent calculation: projection 140.5107 + 517.4963 = 658.007; TAC 0.41993 x 240 + 0.58007 x 247.5 = 244.3505; TAB 0.111924 x 240 + 0.1 x 4.3505 = 27.2969"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 400000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 125
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 240000}
  limits: {anchovy_final_tac: 244350.5249, small_sardine_tab_anchovy_final: 27296.8828}
  tolerance_t: 0.001

- name: announced anchovy TAC of zero
  source: "Independent calculation: projection 140.5107 + 258.7084 = 399.2191; TAC max(0, 128.3407 x T(0.70519)) = 47.2746; TAB 0.111924 x 0 + 0.1 x 47.2746 = 4.7275"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 60
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {anchovy_initial_tac_t: 0}
  limits: {anchovy_final_tac: 47274.6082, small_sardine_tab_anchovy_final: 4727.4608}
  tolerance_t: 0.001

- name: a decision with no limits changes nothing
  source: "Independent calculation: projection 564.2537 + 747.3955 = 1311.6492; TAC min(max(422.8344, 232.6088, 225), 450) = 422.8344; TAB 0.111924 x 232.6088 + 0.1 x 190.2257 = 45.0571"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision: {exceptional_circumstances: false, reason: No departure}
  limits: {anchovy_final_tac: 422834.437, small_sardine_tab_anchovy_final: 45057.139}
  tolerance_t: 0.001

- name: bycatch ratio of zero
  source: "Independent calculation: projection 564.2537 + 747.3955 = 1311.6492; TAC min(max(422.8344, 232.6088, 225), 450) = 422.8344; TAB 0.15 x 232.6088 + 0 x 190.2257 = 34.8913"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0
      commercial_ratio: 0
  limits: {anchovy_final_tac: 422834.437, small_sardine_tab_anchovy_final: 34891.3174}
  tolerance_t: 0.001

- name: bycatch ratio just below gamma
  source: "Independent calculation: projection 564.2537 + 747.3955 = 1311.6492; TAC min(max(422.8344, 232.6088, 225), 450) = 422.8344; TAB 0.15 x 232.6088 + 0.149 x 190.2257 = 63.2349"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.1
      commercial_ratio: 0.198
  limits: {anchovy_final_tac: 422834.437, small_sardine_tab_anchovy_final: 63234.9399}
  tolerance_t: 0.001

- name: bycatch ratio equal to gamma
  source: "Independent calculation: projection 564.2537 + 747.3955 = 1311.6492; TAC min(max(422.8344, 232.6088, 225), 450) = 422.8344; TAB 0.15 x 232.6088 + 0.15 x 190.2257 = 63.4252"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.1
      commercial_ratio: 0.2
  limits: {anchovy_final_tac: 422834.437, small_sardine_tab_anchovy_final: 63425.1655}
  tolerance_t: 0.001

- name: bycatch ratio just above gamma
  source: "Independent calculation: projection 564.2537 + 747.3955 = 1311.6492; TAC min(max(422.8344, 232.6088, 225), 450) = 422.8344; TAB 0.151 x 232.6088 + 0.151 x 190.2257 = 63.848"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.1
      commercial_ratio: 0.202
  limits: {anchovy_final_tac: 422834.437, small_sardine_tab_anchovy_final: 63848.0}
  tolerance_t: 0.001

- name: bycatch ratio far above gamma
  source: "Independent calculation: projection 564.2537 + 747.3955 = 1311.6492; TAC min(max(422.8344, 232.6088, 225), 450) = 422.8344; TAB 0.4 x 232.6088 + 0.4 x 190.2257 = 169.1338"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.5
      commercial_ratio: 0.3
  limits: {anchovy_final_tac: 422834.437, small_sardine_tab_anchovy_final: 169133.7748}
  tolerance_t: 0.001

- name: a January decision leaves the OMP's January limits alone
  source: "Independent calculation: 0.0869 x 2000 = 173.8; 0.75 x 300 = 225; 0.15 x 225 = 33.75"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 1000000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
    decision:
      exceptional_circumstances: true
      reason: Illustrative departure
      limits: {sardine_initial_tac_t: 100000, anchovy_initial_tac_t: 150000}
  limits:
    sardine_tac: 173800.0
    anchovy_initial_tac: 225000.0
    small_sardine_tab_anchovy_initial: 33750.0
  tolerance_t: 0.001

- name: sardine_biomass_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: sardine_biomass_t

- name: anchovy_biomass_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: anchovy_biomass_t

- name: previous_sardine_tac_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section: {sardine_biomass_t: 1200000, anchovy_biomass_t: 1500000, previous_anchovy_tac_t: 300000}
  refused: previous_sardine_tac_t

- name: previous_anchovy_tac_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section: {sardine_biomass_t: 1200000, anchovy_biomass_t: 1500000, previous_sardine_tac_t: 200000}
  refused: previous_anchovy_tac_t

- name: anchovy_recruits_bn left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  refused: anchovy_recruits_bn

- name: survey_start_months left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  refused: survey_start_months

- name: anchovy_catch_age1_bn left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
      commercial_ratio: 0.08
  refused: anchovy_catch_age1_bn

- name: anchovy_catch_age0_bn left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      survey_ratio: 0.12
      commercial_ratio: 0.08
  refused: anchovy_catch_age0_bn

- name: survey_ratio left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      commercial_ratio: 0.08
  refused: survey_ratio

- name: commercial_ratio left out
  source: "Independent reading: a missing input is not zero"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    june:
      sardine_recruits_bn: 10
      anchovy_recruits_bn: 200
      survey_start_months: 0.5
      anchovy_catch_age1_bn: 2
      anchovy_catch_age0_bn: 4
      survey_ratio: 0.12
  refused: commercial_ratio

- name: an unknown option for a reading
  source: "Independent reading: only the two named options exist"
  year: 2015
  section:
    sardine_biomass_t: 1200000
    anchovy_biomass_t: 1500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
    readings: {small_tab_base: half}
  refused: small_tab_base
