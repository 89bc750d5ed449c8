# Worked cases for the initial limits under OMP-08.
# Except where a published document is cited, the inputs are illustrative and the expected values
# were worked out by a model from the specification, apart from the package's code.
# Limits are in tonnes; the arithmetic under `source` is in thousands of tonnes.

- name: published TACs for 2008
  source: "Cunningham and Butterworth, Initial Sardine and Anchovy TACs and Sardine TAB for 2008"
  year: 2008
  section:
    sardine_biomass_t: 260685
    anchovy_biomass_t: 2507501
    previous_sardine_tac_t: 162436
    previous_anchovy_tac_t: 386942
  limits: {sardine_tac: 90776, anchovy_initial_tac: 247500}
  tolerance_t: 0.5

- name: published TAB for 2008
  source: "Cunningham and Butterworth, Initial Sardine and Anchovy TACs and Sardine TAB for 2008"
  year: 2008
  section:
    sardine_biomass_t: 260685
    anchovy_biomass_t: 2507501
    previous_sardine_tac_t: 162436
    previous_anchovy_tac_t: 386942
  limits: {sardine_initial_tab: 28565.9}
  tolerance_t: 0.05

- name: sardine just below its threshold
  source: "Independent reading: no formula is given below 250"
  year: 2008
  section:
    sardine_biomass_t: 249999
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: sardine_biomass_t

- name: no sardine
  source: "Independent reading: no formula is given below 250"
  year: 2008
  section:
    sardine_biomass_t: 0
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: sardine_biomass_t

- name: sardine at its threshold
  source: "Independent calculation: 0.8 x 200 x 0/550 + 90 x 550/550 = 90"
  year: 2008
  section:
    sardine_biomass_t: 250000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine just above its threshold
  source: "Independent calculation: 0.8 x 200 x 0.001/550 + 90 x 549.999/550 = 90.0001"
  year: 2008
  section:
    sardine_biomass_t: 250001
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.1273}
  tolerance_t: 0.001

- name: sardine midway along the sliding floor
  source: "Independent calculation: 0.8 x 200 x 275/550 + 90 x 275/550 = 125"
  year: 2008
  section:
    sardine_biomass_t: 525000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 125000.0}
  tolerance_t: 0.001

- name: sliding floor with last year's TAC just below the tier
  source: "Independent calculation: 0.8 x 254.999 x 350/550 + 90 x 200/550 = 162.5449"
  year: 2008
  section:
    sardine_biomass_t: 600000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 254999
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 162544.9455}
  tolerance_t: 0.001

- name: sliding floor with last year's TAC at the tier
  source: "Independent calculation: 0.8 x 255 x 350/550 + 90 x 200/550 = 162.5455"
  year: 2008
  section:
    sardine_biomass_t: 600000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 255000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 162545.4545}
  tolerance_t: 0.001

- name: sliding floor with last year's TAC above the tier
  source: "Independent calculation: 0.8 x 255 x 350/550 + 90 x 200/550 = 162.5455"
  year: 2008
  section:
    sardine_biomass_t: 600000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 400000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 162545.4545}
  tolerance_t: 0.001

- name: sliding floor held up by the minimum
  source: "Independent calculation: max(0.8 x 100 x 350/550 + 90 x 200/550, 90) = 90"
  year: 2008
  section:
    sardine_biomass_t: 600000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 100000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine just below 800
  source: "Independent calculation: 0.8 x 200 x 549.999/550 + 90 x 0.001/550 = 159.9999"
  year: 2008
  section:
    sardine_biomass_t: 799999
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 159999.8727}
  tolerance_t: 0.001

- name: sardine at 800
  source: "Independent calculation: 0.8 x 200 = 160"
  year: 2008
  section:
    sardine_biomass_t: 800000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.0}
  tolerance_t: 0.001

- name: sardine just above 800
  source: "Independent calculation: 0.8 x 200 = 160"
  year: 2008
  section:
    sardine_biomass_t: 800001
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.0}
  tolerance_t: 0.001

- name: sardine at 800 with the minimum binding
  source: "Independent calculation: max(0.1112572 x 800, 0.8 x 100, 90) = 90"
  year: 2008
  section:
    sardine_biomass_t: 800000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 100000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine floor from last year just below the minimum
  source: "Independent calculation: max(0.1112572 x 805, 0.8 x 112.499, 90) = 90"
  year: 2008
  section:
    sardine_biomass_t: 805000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 112499
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine floor from last year at the minimum
  source: "Independent calculation: max(0.1112572 x 805, 0.8 x 112.5, 90) = 90"
  year: 2008
  section:
    sardine_biomass_t: 805000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 112500
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine floor from last year just above the minimum
  source: "Independent calculation: max(0.1112572 x 805, 0.8 x 112.501, 90) = 90.0008"
  year: 2008
  section:
    sardine_biomass_t: 805000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 112501
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.8}
  tolerance_t: 0.001

- name: sardine formula just below the minimum
  source: "Independent calculation: max(0.1112572 x 808.936, 90) = 90"
  year: 2008
  section:
    sardine_biomass_t: 808936
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 90000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0}
  tolerance_t: 0.001

- name: sardine formula just above the minimum
  source: "Independent calculation: max(0.1112572 x 808.937, 90) = 90.0001"
  year: 2008
  section:
    sardine_biomass_t: 808937
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 90000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 90000.0656}
  tolerance_t: 0.001

- name: no sardine TAC last year
  source: "Independent calculation: 0.1112572 x 1000 = 111.2572"
  year: 2008
  section:
    sardine_biomass_t: 1000000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 0
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 111257.2}
  tolerance_t: 0.001

- name: sardine just below the two-tier threshold
  source: "Independent calculation: 0.8 x 254.999 = 203.9992"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 254999
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 203999.2}
  tolerance_t: 0.001

- name: sardine at the two-tier threshold
  source: "Independent calculation: 0.8 x 255 = 204"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 255000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 204000.0}
  tolerance_t: 0.001

- name: sardine just above the two-tier threshold
  source: "Independent calculation: 0.8 x 255 = 204"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 255001
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 204000.0}
  tolerance_t: 0.001

- name: sardine far above the two-tier threshold
  source: "Independent calculation: 0.8 x 255 = 204"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 500000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 204000.0}
  tolerance_t: 0.001

- name: sardine formula just below the floor from last year
  source: "Independent calculation: max(0.1112572 x 1438.109, 0.8 x 200) = 160"
  year: 2008
  section:
    sardine_biomass_t: 1438109
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.0}
  tolerance_t: 0.001

- name: sardine formula just above the floor from last year
  source: "Independent calculation: max(0.1112572 x 1438.11, 0.8 x 200) = 160.0001"
  year: 2008
  section:
    sardine_biomass_t: 1438110
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 160000.0919}
  tolerance_t: 0.001

- name: sardine unconstrained
  source: "Independent calculation: 0.1112572 x 3000 = 333.7716"
  year: 2008
  section:
    sardine_biomass_t: 3000000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 333771.6}
  tolerance_t: 0.001

- name: sardine formula just below the maximum
  source: "Independent calculation: min(0.1112572 x 4494.091, 500) = 500"
  year: 2008
  section:
    sardine_biomass_t: 4494091
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 499999.9812}
  tolerance_t: 0.001

- name: sardine formula just above the maximum
  source: "Independent calculation: min(0.1112572 x 4494.092, 500) = 500"
  year: 2008
  section:
    sardine_biomass_t: 4494092
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 500000.0}
  tolerance_t: 0.001

- name: sardine formula far above the maximum
  source: "Independent calculation: min(0.1112572 x 6000, 500) = 500"
  year: 2008
  section:
    sardine_biomass_t: 6000000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 500000.0}
  tolerance_t: 0.001

- name: anchovy just below its threshold
  source: "Independent reading: no formula is given below 400"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 399999
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: anchovy_biomass_t

- name: no anchovy
  source: "Independent reading: no formula is given below 400"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 0
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: anchovy_biomass_t

- name: anchovy at its threshold
  source: "Independent calculation: 0.75 x 300 = 225"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225000.0}
  tolerance_t: 0.001

- name: anchovy just above its threshold
  source: "Independent calculation: 0.75 x 300 = 225"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 400001
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225000.0}
  tolerance_t: 0.001

- name: anchovy at 450 is not smoothed
  source: "Independent calculation: 0.75 x 300 = 225"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 450000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225000.0}
  tolerance_t: 0.001

- name: anchovy at 500
  source: "Independent calculation: 0.75 x 300 = 225"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 225000.0}
  tolerance_t: 0.001

- name: anchovy floor from last year just below the minimum
  source: "Independent calculation: max(0.75 x 159.999, 120) = 120"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 159999
  limits: {anchovy_initial_tac: 120000.0}
  tolerance_t: 0.001

- name: anchovy floor from last year at the minimum
  source: "Independent calculation: max(0.75 x 160, 120) = 120"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 160000
  limits: {anchovy_initial_tac: 120000.0}
  tolerance_t: 0.001

- name: anchovy floor from last year just above the minimum
  source: "Independent calculation: max(0.75 x 160.001, 120) = 120.0008"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 160001
  limits: {anchovy_initial_tac: 120000.75}
  tolerance_t: 0.001

- name: no anchovy TAC last year
  source: "Independent calculation: max(30.6 x (0.7 + 0.3 x 2500/1380.28), 120) = 120"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 0
  limits: {anchovy_initial_tac: 120000.0}
  tolerance_t: 0.001

- name: anchovy just below the two-tier threshold
  source: "Independent calculation: 0.75 x 329.999 = 247.4993"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 329999
  limits: {anchovy_initial_tac: 247499.25}
  tolerance_t: 0.001

- name: anchovy at the two-tier threshold
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 330000
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: anchovy just above the two-tier threshold
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 330001
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: anchovy formula just below the minimum
  source: "Independent calculation: max(30.6 x (0.7 + 0.3 x 14822/1380.28), 120) = 120"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 14822000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
  limits: {anchovy_initial_tac: 120000.0}
  tolerance_t: 0.001

- name: anchovy formula just above the minimum
  source: "Independent calculation: max(30.6 x (0.7 + 0.3 x 14823/1380.28), 120) = 120.0052"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 14823000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 100000
  limits: {anchovy_initial_tac: 120005.1711}
  tolerance_t: 0.001

- name: anchovy formula just below the floor from last year
  source: "Independent calculation: max(30.6 x (0.7 + 0.3 x 19400/1380.28), 0.75 x 201) = 150.75"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 19400000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 201000
  limits: {anchovy_initial_tac: 150750.0}
  tolerance_t: 0.001

- name: anchovy formula just above the floor from last year
  source: "Independent calculation: max(30.6 x (0.7 + 0.3 x 19500/1380.28), 0.75 x 201) = 151.1111"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 19500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 201000
  limits: {anchovy_initial_tac: 151111.0772}
  tolerance_t: 0.001

- name: anchovy formula just below the maximum
  source: "Independent calculation: min(306 x (0.7 + 0.3 x 5800/1380.28), 600) = 599.9478"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 5800000
    parameters: {alpha: 1.2}
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 599947.8193}
  tolerance_t: 0.001

- name: anchovy formula just above the maximum
  source: "Independent calculation: min(306 x (0.7 + 0.3 x 5801/1380.28), 600) = 600"
  year: 2008
  section:
    sardine_biomass_t: 900000
    anchovy_biomass_t: 5801000
    parameters: {alpha: 1.2}
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {anchovy_initial_tac: 600000.0}
  tolerance_t: 0.001

- name: TAB at the lowest sardine biomass
  source: "Independent calculation: (0.1 + 0.1/(1 + exp(-0.0025 x (250 - 2000)))) x 225 + 3.5 = 26.2797"
  year: 2008
  section:
    sardine_biomass_t: 250000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_initial_tab: 26279.7121}
  tolerance_t: 0.001

- name: TAB below the midpoint of gamma
  source: "Independent calculation: (0.1 + 0.1/(1 + exp(-0.0025 x (1500 - 2000)))) x 225 + 3.5 = 31.0108"
  year: 2008
  section:
    sardine_biomass_t: 1500000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_initial_tab: 31010.7531}
  tolerance_t: 0.001

- name: TAB at the midpoint of gamma
  source: "Independent calculation: (0.1 + 0.1/(1 + exp(-0.0025 x (2000 - 2000)))) x 225 + 3.5 = 37.25"
  year: 2008
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_initial_tab: 37250.0}
  tolerance_t: 0.001

- name: TAB above the midpoint of gamma
  source: "Independent calculation: (0.1 + 0.1/(1 + exp(-0.0025 x (3178 - 2000)))) x 225 + 3.5 = 47.3756"
  year: 2008
  section:
    sardine_biomass_t: 3178000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_initial_tab: 47375.5994}
  tolerance_t: 0.001

- name: TAB near the top of gamma
  source: "Independent calculation: (0.1 + 0.1/(1 + exp(-0.0025 x (8000 - 2000)))) x 225 + 3.5 = 48.5"
  year: 2008
  section:
    sardine_biomass_t: 8000000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_initial_tab: 48499.9931}
  tolerance_t: 0.001

- name: a year after the procedure's period
  source: "Independent calculation: 0.1112572 x 2000 = 222.5144; 0.75 x 300 = 225; 0.15 x 225 + 3.5 = 37.25"
  year: 2015
  section:
    sardine_biomass_t: 2000000
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  limits: {sardine_tac: 222514.4, anchovy_initial_tac: 225000.0, sardine_initial_tab: 37250.0}
  tolerance_t: 0.001

- name: sardine_biomass_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2008
  section:
    anchovy_biomass_t: 2500000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: sardine_biomass_t

- name: anchovy_biomass_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2008
  section:
    sardine_biomass_t: 900000
    previous_sardine_tac_t: 200000
    previous_anchovy_tac_t: 300000
  refused: anchovy_biomass_t

- name: previous_sardine_tac_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2008
  section: {sardine_biomass_t: 900000, anchovy_biomass_t: 2500000, previous_anchovy_tac_t: 300000}
  refused: previous_sardine_tac_t

- name: previous_anchovy_tac_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2008
  section: {sardine_biomass_t: 900000, anchovy_biomass_t: 2500000, previous_sardine_tac_t: 200000}
  refused: previous_anchovy_tac_t
