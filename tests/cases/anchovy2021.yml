# Worked cases for the 2021 initial anchovy TAC.
# Except where a published document is cited, the inputs are illustrative and the expected values
# were worked out by a model from the specification, apart from the package's code.
# Limits are in tonnes; the arithmetic under `source` is in thousands of tonnes.
# 238.68 is alpha x delta x q.

- name: the November 2020 survey
  source: "Check value derived from the specification; biomass from de Moor, The formulae used to set the 2021 initial anchovy TAC"
  year: 2021
  section: {anchovy_biomass_t: 1646846}
  limits: {anchovy_initial_tac: 252526}
  tolerance_t: 0.5

- name: check value in the smoothed range
  source: "Check value derived from the specification"
  year: 2021
  section:
    anchovy_biomass_t: 750000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 225448.4}
  tolerance_t: 0.05

- name: check value below the critical biomass
  source: "Check value derived from the specification"
  year: 2021
  section:
    anchovy_biomass_t: 500000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 73968.9}
  tolerance_t: 0.05

- name: no anchovy
  source: "Independent calculation: the taper is zero up to a quarter of the critical biomass; 0"
  year: 2021
  section:
    anchovy_biomass_t: 0
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: just below a quarter of the critical biomass
  source: "Independent calculation: the taper is zero up to a quarter of the critical biomass; 0"
  year: 2021
  section:
    anchovy_biomass_t: 174999
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: at a quarter of the critical biomass
  source: "Independent calculation: the taper is zero up to a quarter of the critical biomass; 0"
  year: 2021
  section:
    anchovy_biomass_t: 175000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: just above a quarter of the critical biomass
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 176/1380) x ((176/700 - 0.25)/0.75)^2 = 0.0006"
  year: 2021
  section:
    anchovy_biomass_t: 176000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 0.6393}
  tolerance_t: 0.001

- name: last year's TAC plays no part in the taper
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 500/1380) x ((500/700 - 0.25)/0.75)^2 = 73.9689"
  year: 2021
  section:
    anchovy_biomass_t: 500000
    previous_anchovy_tac_t: 100000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 73968.9157}
  tolerance_t: 0.001

- name: just below the critical biomass
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 699.999/1380) x ((699.999/700 - 0.25)/0.75)^2 = 203.396"
  year: 2021
  section:
    anchovy_biomass_t: 699999
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 203396.0428}
  tolerance_t: 0.001

- name: at the critical biomass
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 700/1380) = 203.3969"
  year: 2021
  section:
    anchovy_biomass_t: 700000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 203396.8696}
  tolerance_t: 0.001

- name: just above the critical biomass
  source: "Independent calculation: 0.99999 x 238.68 x (0.7 + 0.3 x 700/1380) + 0.00001 x 247.5 = 203.3973"
  year: 2021
  section:
    anchovy_biomass_t: 700001
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 203397.3106}
  tolerance_t: 0.001

- name: smoothed, last year's TAC below the tier
  source: "Independent calculation: 0.75 x 238.68 x (0.7 + 0.3 x 700/1380) + 0.25 x 0.75 x 300 = 208.7977"
  year: 2021
  section:
    anchovy_biomass_t: 725000
    previous_anchovy_tac_t: 300000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 208797.6522}
  tolerance_t: 0.001

- name: just below the end of smoothing
  source: "Independent calculation: 0.00001 x 238.68 x (0.7 + 0.3 x 700/1380) + 0.99999 x 247.5 = 247.4996"
  year: 2021
  section:
    anchovy_biomass_t: 799999
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247499.559}
  tolerance_t: 0.001

- name: at the end of smoothing
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2021
  section:
    anchovy_biomass_t: 800000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: just above the end of smoothing
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2021
  section:
    anchovy_biomass_t: 800001
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: in the smoothed range, the floor does not bind
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 750/1380) = 205.9912"
  year: 2021
  section:
    anchovy_biomass_t: 750000
    previous_anchovy_tac_t: 200000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 205991.2174}
  tolerance_t: 0.001

- name: in the smoothed range, the floor just fails to bind
  source: "Independent calculation: the floor is 205.95; 238.68 x (0.7 + 0.3 x 750/1380) = 205.9912"
  year: 2021
  section:
    anchovy_biomass_t: 750000
    previous_anchovy_tac_t: 274600
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 205991.2174}
  tolerance_t: 0.001

- name: in the smoothed range, the floor binds here but not at the upper end
  source: "Independent calculation: the floor is 207; 0.5 x 238.68 x (0.7 + 0.3 x 700/1380) + 0.5 x 238.68 x (0.7 + 0.3 x 800/1380) = 205.9912"
  year: 2021
  section:
    anchovy_biomass_t: 750000
    previous_anchovy_tac_t: 276000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 205991.2174}
  tolerance_t: 0.001

- name: in the smoothed range, the floor just binds at the upper end
  source: "Independent calculation: 0.5 x 238.68 x (0.7 + 0.3 x 700/1380) + 0.5 x 0.75 x 278.2 = 206.0234"
  year: 2021
  section:
    anchovy_biomass_t: 750000
    previous_anchovy_tac_t: 278200
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 206023.4348}
  tolerance_t: 0.001

- name: no smoothing where the maximum binds and the floor does not
  source: "Independent calculation: min(238.68 x (0.7 + 0.3 x 3550/1380), 350) = 350"
  year: 2021
  section:
    anchovy_biomass_t: 3550000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 3480000}
  limits: {anchovy_initial_tac: 350000.0}
  tolerance_t: 0.001

- name: the maximum applies before the taper
  source: "Independent calculation: 350 x ((4000/5000 - 0.25)/0.75)^2 = 188.2222"
  year: 2021
  section:
    anchovy_biomass_t: 4000000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 5000000}
  limits: {anchovy_initial_tac: 188222.2222}
  tolerance_t: 0.001

- name: last year's TAC just below the two-tier threshold
  source: "Independent calculation: 0.75 x 329.999 = 247.4993"
  year: 2021
  section:
    anchovy_biomass_t: 1000000
    previous_anchovy_tac_t: 329999
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247499.25}
  tolerance_t: 0.001

- name: last year's TAC at the two-tier threshold
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2021
  section:
    anchovy_biomass_t: 1000000
    previous_anchovy_tac_t: 330000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: last year's TAC just above the two-tier threshold
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2021
  section:
    anchovy_biomass_t: 1000000
    previous_anchovy_tac_t: 330001
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: no TAC last year
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 1000/1380) = 218.963"
  year: 2021
  section:
    anchovy_biomass_t: 1000000
    previous_anchovy_tac_t: 0
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 218962.9565}
  tolerance_t: 0.001

- name: formula just below the floor from last year
  source: "Independent calculation: max(238.68 x (0.7 + 0.3 x 1549.9/1380), 247.5) = 247.5"
  year: 2021
  section:
    anchovy_biomass_t: 1549900
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: formula just above the floor from last year
  source: "Independent calculation: max(238.68 x (0.7 + 0.3 x 1550/1380), 247.5) = 247.5008"
  year: 2021
  section:
    anchovy_biomass_t: 1550000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 247500.7826}
  tolerance_t: 0.001

- name: formula just below the maximum
  source: "Independent calculation: min(238.68 x (0.7 + 0.3 x 3525.4/1380), 350) = 349.9983"
  year: 2021
  section:
    anchovy_biomass_t: 3525400
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 349998.2765}
  tolerance_t: 0.001

- name: formula just above the maximum
  source: "Independent calculation: min(238.68 x (0.7 + 0.3 x 3525.5/1380), 350) = 350"
  year: 2021
  section:
    anchovy_biomass_t: 3525500
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 350000.0}
  tolerance_t: 0.001

- name: formula far above the maximum
  source: "Independent calculation: min(238.68 x (0.7 + 0.3 x 6000/1380), 350) = 350"
  year: 2021
  section:
    anchovy_biomass_t: 6000000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 700000}
  limits: {anchovy_initial_tac: 350000.0}
  tolerance_t: 0.001

- name: critical biomass of 600
  source: "Independent calculation: 0.5 x 238.68 x (0.7 + 0.3 x 600/1380) + 0.5 x 247.5 = 222.8541"
  year: 2021
  section:
    anchovy_biomass_t: 650000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 600000}
  limits: {anchovy_initial_tac: 222854.087}
  tolerance_t: 0.001

- name: critical biomass of 800
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 650/1380) x ((650/800 - 0.25)/0.75)^2 = 112.9514"
  year: 2021
  section:
    anchovy_biomass_t: 650000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 800000}
  limits: {anchovy_initial_tac: 112951.4185}
  tolerance_t: 0.001

- name: critical biomass below the undecided range
  source: "Independent calculation: 0.5 x 238.68 x (0.7 + 0.3 x 400/1380) + 0.5 x 247.5 = 217.6654"
  year: 2021
  section:
    anchovy_biomass_t: 450000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 400000}
  limits: {anchovy_initial_tac: 217665.3913}
  tolerance_t: 0.001

- name: critical biomass above the undecided range
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 900/1380) x ((900/1000 - 0.25)/0.75)^2 = 160.5682"
  year: 2021
  section:
    anchovy_biomass_t: 900000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 1000000}
  limits: {anchovy_initial_tac: 160568.2226}
  tolerance_t: 0.001

- name: critical biomass of zero
  source: "Independent reading: it must be positive"
  year: 2021
  section:
    anchovy_biomass_t: 1000000
    previous_anchovy_tac_t: 350000
    parameters: {critical_biomass_t: 0}
  refused: critical_biomass_t

- name: critical biomass left out, above 900
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2021
  section: {anchovy_biomass_t: 900001, previous_anchovy_tac_t: 350000}
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: critical biomass left out, at 900
  source: "Independent calculation: 0.75 x 330 = 247.5"
  year: 2021
  section: {anchovy_biomass_t: 900000, previous_anchovy_tac_t: 350000}
  limits: {anchovy_initial_tac: 247500.0}
  tolerance_t: 0.001

- name: critical biomass left out, just below 900 with the floor binding
  source: "Independent reading: the TAC could be anything from 247.4611 to 247.5"
  year: 2021
  section: {anchovy_biomass_t: 899900, previous_anchovy_tac_t: 350000}
  refused: critical_biomass_t

- name: critical biomass left out, below 900 with the floor not binding
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 850/1380) = 211.1799"
  year: 2021
  section: {anchovy_biomass_t: 850000, previous_anchovy_tac_t: 200000}
  limits: {anchovy_initial_tac: 211179.913}
  tolerance_t: 0.001

- name: critical biomass left out, the floor binds at 850 but not at 900
  source: "Independent reading: the TAC could be anything from 211.1799 to 212.25"
  year: 2021
  section: {anchovy_biomass_t: 850000, previous_anchovy_tac_t: 283000}
  refused: critical_biomass_t

- name: critical biomass left out, at 800 with the floor not binding
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 800/1380) = 208.5856"
  year: 2021
  section: {anchovy_biomass_t: 800000, previous_anchovy_tac_t: 200000}
  limits: {anchovy_initial_tac: 208585.5652}
  tolerance_t: 0.001

- name: critical biomass left out, just below 800 with the floor not binding
  source: "Independent reading: the TAC could be anything from 208.5109 to 208.5804"
  year: 2021
  section: {anchovy_biomass_t: 799900, previous_anchovy_tac_t: 200000}
  refused: critical_biomass_t

- name: critical biomass left out, at 500
  source: "Independent reading: the TAC could be anything from 48.2549 to 116.7649"
  year: 2021
  section: {anchovy_biomass_t: 500000, previous_anchovy_tac_t: 350000}
  refused: critical_biomass_t

- name: critical biomass left out, just above 150
  source: "Independent reading: the TAC could be anything from 0 to 0.0216"
  year: 2021
  section: {anchovy_biomass_t: 155000, previous_anchovy_tac_t: 350000}
  refused: critical_biomass_t

- name: critical biomass left out, at 150
  source: "Independent calculation: the taper is zero up to a quarter of the critical biomass; 0"
  year: 2021
  section: {anchovy_biomass_t: 150000, previous_anchovy_tac_t: 350000}
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: last year's TAC left out, formula just above the highest floor
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 1550/1380) = 247.5008"
  year: 2021
  section: {anchovy_biomass_t: 1550000, parameters: {critical_biomass_t: 700000}}
  limits: {anchovy_initial_tac: 247500.7826}
  tolerance_t: 0.001

- name: last year's TAC left out, formula just below the highest floor
  source: "Independent reading: the TAC could be anything from 247.4956 to 247.5"
  year: 2021
  section: {anchovy_biomass_t: 1549900, parameters: {critical_biomass_t: 700000}}
  refused: previous_anchovy_tac_t

- name: last year's TAC left out, just above the critical biomass
  source: "Independent reading: the TAC could be anything from 203.4021 to 203.441"
  year: 2021
  section: {anchovy_biomass_t: 700100, parameters: {critical_biomass_t: 700000}}
  refused: previous_anchovy_tac_t

- name: last year's TAC left out, at the critical biomass
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 700/1380) = 203.3969"
  year: 2021
  section: {anchovy_biomass_t: 700000, parameters: {critical_biomass_t: 700000}}
  limits: {anchovy_initial_tac: 203396.8696}
  tolerance_t: 0.001

- name: last year's TAC left out, below the critical biomass
  source: "Independent calculation: 238.68 x (0.7 + 0.3 x 500/1380) x ((500/700 - 0.25)/0.75)^2 = 73.9689"
  year: 2021
  section: {anchovy_biomass_t: 500000, parameters: {critical_biomass_t: 700000}}
  limits: {anchovy_initial_tac: 73968.9157}
  tolerance_t: 0.001

- name: both left out, at the maximum
  source: "Independent calculation: min(238.68 x (0.7 + 0.3 x 4000/1380), 350) = 350"
  year: 2021
  section: {anchovy_biomass_t: 4000000}
  limits: {anchovy_initial_tac: 350000.0}
  tolerance_t: 0.001

- name: both left out, only last year's TAC matters
  source: "Independent reading: the TAC could be anything from 229.3403 to 247.5"
  year: 2021
  section: {anchovy_biomass_t: 1200000}
  refused: previous_anchovy_tac_t

- name: both left out, only the critical biomass matters
  source: "Independent reading: the TAC could be anything from 48.2549 to 116.7649"
  year: 2021
  section: {anchovy_biomass_t: 500000}
  refused: critical_biomass_t

- name: both left out, below 150
  source: "Independent calculation: the taper is zero up to a quarter of the critical biomass; 0"
  year: 2021
  section: {anchovy_biomass_t: 100000}
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: both left out, no anchovy
  source: "Independent calculation: the taper is zero up to a quarter of the critical biomass; 0"
  year: 2021
  section: {anchovy_biomass_t: 0}
  limits: {anchovy_initial_tac: 0.0}
  tolerance_t: 0.001

- name: biomass left out
  source: "Independent reading: a missing input is not zero"
  year: 2021
  section: {previous_anchovy_tac_t: 350000, parameters: {critical_biomass_t: 700000}}
  refused: anchovy_biomass_t

- name: a retuned formula below the stable TAC
  source: "Independent calculation: max(0.3 x 255, 0.75 x 100, 120) = 120"
  year: 2021
  section:
    anchovy_biomass_t: 1380000
    previous_anchovy_tac_t: 100000
    parameters: {alpha: 0.3}
  limits: {anchovy_initial_tac: 120000.0}
  tolerance_t: 0.001
