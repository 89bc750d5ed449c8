# Worked cases for the hake TAC under OMP-2018.
# Except where a published document is cited, the inputs are illustrative and the expected values
# were worked out by a model from the specification, apart from the package's code.
# Limits are in tonnes; the arithmetic under `source` is in thousands of tonnes.
# Tables are {year: {column: value}}; an anchor only saves repeating a row or a table.

- name: check value with a decrease of 15%
  source: "Check value derived from the specification: J = 0.70 and 1.00"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: &cpue1 {
      2010: &row1 {paradoxus_west: 1, paradoxus_south: 1, capensis_west: 1, capensis_south: 1},
      2011: *row1, 2012: *row1,
      2018: &row2 {paradoxus_west: 0.7, paradoxus_south: 0.7, capensis_west: 1, capensis_south: 1},
      2019: *row2, 2020: *row2}
    surveys: &surveys1 {
      2011: &row3 {paradoxus_west_t: 100000, paradoxus_south_t: 100000, capensis_west_t: 100000,
        capensis_south_t: 100000}, 2012: *row3, 2013: *row3,
      2019: &row4 {paradoxus_west_t: 70000, paradoxus_south_t: 70000, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row4,
      2021: *row4}
  limits: {tac: 119000}
  tolerance_t: 0.5

- name: check value with no constraint binding
  source: "Check value derived from the specification: J = 1.30 and 1.40"
  year: 2022
  section:
    previous_tac_t: 146431
    cpue: &cpue2 {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row5 {paradoxus_west: 1.3, paradoxus_south: 1.3, capensis_west: 1.4,
        capensis_south: 1.4}, 2019: *row5, 2020: *row5}
    surveys: &surveys2 {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row6 {paradoxus_west_t: 130000, paradoxus_south_t: 130000, capensis_west_t: 140000,
        capensis_south_t: 140000, vessel_west: Africana, vessel_south: Africana}, 2020: *row6,
      2021: *row6}
  limits: {tac: 143407.4}
  tolerance_t: 0.05

- name: 2019 is fixed and needs no inputs
  source: "Ross-Gillespie, Butterworth, Glazer and Fairweather, the 2018 hake OMP"
  year: 2019
  section: {}
  limits: {tac: 146431}
  tolerance_t: 0.001

- name: 2020 is fixed and needs no inputs
  source: "Ross-Gillespie, Butterworth, Glazer and Fairweather, the 2018 hake OMP"
  year: 2020
  section: {}
  limits: {tac: 146431}
  tolerance_t: 0.001

- name: 2020 is fixed whatever the indices
  source: "Ross-Gillespie, Butterworth, Glazer and Fairweather, the 2018 hake OMP"
  year: 2020
  section:
    previous_tac_t: 100000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1, 2016: *row2, 2017: *row2, 2018: *row2}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3, 2017: *row4, 2018: *row4, 2019: *row4}
  limits: {tac: 146431}
  tolerance_t: 0.001

- name: 2019 is fixed with the surveys of Tables C3 and C4 and no CPUE
  source: "Ross-Gillespie, Butterworth, Glazer and Fairweather, the 2018 hake OMP"
  year: 2019
  section:
    surveys: {
      2011: &row7 {paradoxus_west_t: 380185, paradoxus_south_t: 21054, capensis_west_t: 89095,
        capensis_south_t: 105424},
      2012: &row8 {paradoxus_west_t: 405865, paradoxus_south_t: null, capensis_west_t: 84746,
        capensis_south_t: null},
      2013: &row9 {paradoxus_west_t: 136260, paradoxus_south_t: null, capensis_west_t: 30383,
        capensis_south_t: null},
      2016: {paradoxus_west_t: 312876, paradoxus_south_t: 94177, capensis_west_t: 115058,
        capensis_south_t: 83197},
      2017: {paradoxus_west_t: 319024, paradoxus_south_t: null, capensis_west_t: 69289,
        capensis_south_t: null}}
  limits: {tac: 146431}
  tolerance_t: 0.001

- name: the 2016 and 2017 surveys of Tables C3 and C4 moved two years on
  source: "Check value derived from the specification: paradoxus survey indices 1.02769 and 4.47312; 88.02 x ((1.3 x 1.75 + 0.5 x 1.02769 + 0.25 x 4.47312)/2.5 - 0.132) + 35 x ((1.4 x 1.75 + 0.5 x 1.35401 + 0.78917)/3.25 - 0.24) = 159.7176"
  year: 2021
  section:
    previous_tac_t: 160000
    cpue: &cpue3 {
      2010: *row1, 2011: *row1, 2012: *row1, 2017: *row5, 2018: *row5, 2019: *row5}
    surveys: {
      2011: *row7, 2012: *row8, 2013: *row9,
      2018: {paradoxus_west_t: 312876, paradoxus_south_t: 94177, capensis_west_t: 115058,
        capensis_south_t: 83197, vessel_west: Compass Challenger,
        vessel_south: Compass Challenger},
      2019: {paradoxus_west_t: 319024, paradoxus_south_t: null, capensis_west_t: 69289,
        capensis_south_t: null, vessel_west: Africana}}
  limits: {tac: 159717.6}
  tolerance_t: 0.5

- name: 2021 is the first computed year
  source: "Independent calculation: J = 1.3 and 1.4; 88.02 x (1.3 - 0.132) + 35 x (1.4 - 0.24) = 143.4074"
  year: 2021
  section:
    previous_tac_t: 146431
    cpue: *cpue3
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3, 2018: *row6, 2019: *row6, 2020: *row6}
  limits: {tac: 143407.36}
  tolerance_t: 0.001

- name: a year after the procedure's period
  source: "Independent calculation: J = 1.3 and 1.4; 88.02 x (1.3 - 0.132) + 35 x (1.4 - 0.24) = 143.4074"
  year: 2025
  section:
    previous_tac_t: 146431
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1, 2021: *row5, 2022: *row5, 2023: *row5}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3, 2022: *row6, 2023: *row6, 2024: *row6}
  limits: {tac: 143407.36}
  tolerance_t: 0.001

- name: formula just below the largest increase
  source: "Independent calculation: J = 1.3 and 1.4; min(88.02 x (1.3 - 0.132) + 35 x (1.4 - 0.24), 1.1 x 130.371) = 143.4074"
  year: 2022
  section:
    previous_tac_t: 130371
    cpue: *cpue2
    surveys: *surveys2
  limits: {tac: 143407.36}
  tolerance_t: 0.001

- name: formula just above the largest increase
  source: "Independent calculation: J = 1.3 and 1.4; min(88.02 x (1.3 - 0.132) + 35 x (1.4 - 0.24), 1.1 x 130.37) = 143.407"
  year: 2022
  section:
    previous_tac_t: 130370
    cpue: *cpue2
    surveys: *surveys2
  limits: {tac: 143407.0}
  tolerance_t: 0.001

- name: formula exactly at the largest increase
  source: "Independent calculation: J = 1.132 and 0.868; min(88.02 x (1.132 - 0.132) + 35 x (0.868 - 0.24), 1.1 x 100) = 110"
  year: 2022
  section:
    previous_tac_t: 100000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row10 {paradoxus_west: 1.132, paradoxus_south: 1.132, capensis_west: 0.868,
        capensis_south: 0.868}, 2019: *row10, 2020: *row10}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row11 {paradoxus_west_t: 113200, paradoxus_south_t: 113200, capensis_west_t: 86800,
        capensis_south_t: 86800, vessel_west: Africana, vessel_south: Africana}, 2020: *row11,
      2021: *row11}
  limits: {tac: 110000.0}
  tolerance_t: 0.001

- name: formula just above a decrease of 5%
  source: "Independent calculation: J = 1.3 and 1.4; max(88.02 x (1.3 - 0.132) + 35 x (1.4 - 0.24), 0.95 x 150.955) = 143.4074"
  year: 2022
  section:
    previous_tac_t: 150955
    cpue: *cpue2
    surveys: *surveys2
  limits: {tac: 143407.36}
  tolerance_t: 0.001

- name: formula just below a decrease of 5%
  source: "Independent calculation: J = 1.3 and 1.4; max(88.02 x (1.3 - 0.132) + 35 x (1.4 - 0.24), 0.95 x 150.956) = 143.4082"
  year: 2022
  section:
    previous_tac_t: 150956
    cpue: *cpue2
    surveys: *surveys2
  limits: {tac: 143408.2}
  tolerance_t: 0.001

- name: formula exactly at a decrease of 5%
  source: "Independent calculation: J = 1.132 and 1.118; max(88.02 x (1.132 - 0.132) + 35 x (1.118 - 0.24), 0.95 x 125) = 118.75"
  year: 2022
  section:
    previous_tac_t: 125000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row12 {paradoxus_west: 1.132, paradoxus_south: 1.132, capensis_west: 1.118,
        capensis_south: 1.118}, 2019: *row12, 2020: *row12}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row13 {paradoxus_west_t: 113200, paradoxus_south_t: 113200, capensis_west_t: 111800,
        capensis_south_t: 111800, vessel_west: Africana, vessel_south: Africana}, 2020: *row13,
      2021: *row13}
  limits: {tac: 118750.0}
  tolerance_t: 0.001

- name: paradoxus index just above 0.75
  source: "Independent calculation: J = 0.751 and 1; (1 - 0.05) x 140 = 133"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row14 {paradoxus_west: 0.751, paradoxus_south: 0.751, capensis_west: 1,
        capensis_south: 1}, 2019: *row14, 2020: *row14}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row15 {paradoxus_west_t: 75100, paradoxus_south_t: 75100, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row15,
      2021: *row15}
  limits: {tac: 133000.0}
  tolerance_t: 0.001

- name: paradoxus index at 0.75
  source: "Independent calculation: J = 0.75 and 1; (1 - 0.05) x 140 = 133"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row16 {paradoxus_west: 0.75, paradoxus_south: 0.75, capensis_west: 1,
        capensis_south: 1}, 2019: *row16, 2020: *row16}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row17 {paradoxus_west_t: 75000, paradoxus_south_t: 75000, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row17,
      2021: *row17}
  limits: {tac: 133000.0}
  tolerance_t: 0.001

- name: paradoxus index just below 0.75
  source: "Independent calculation: J = 0.749 and 1; (1 - 0.052) x 140 = 132.72"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row18 {paradoxus_west: 0.749, paradoxus_south: 0.749, capensis_west: 1,
        capensis_south: 1}, 2019: *row18, 2020: *row18}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row19 {paradoxus_west_t: 74900, paradoxus_south_t: 74900, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row19,
      2021: *row19}
  limits: {tac: 132720.0}
  tolerance_t: 0.001

- name: paradoxus index a quarter of the way down
  source: "Independent calculation: J = 0.725 and 1; (1 - 0.1) x 140 = 126"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row20 {paradoxus_west: 0.725, paradoxus_south: 0.725, capensis_west: 1,
        capensis_south: 1}, 2019: *row20, 2020: *row20}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row21 {paradoxus_west_t: 72500, paradoxus_south_t: 72500, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row21,
      2021: *row21}
  limits: {tac: 126000.0}
  tolerance_t: 0.001

- name: paradoxus index just above 0.65
  source: "Independent calculation: J = 0.651 and 1; (1 - 0.248) x 140 = 105.28"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row22 {paradoxus_west: 0.651, paradoxus_south: 0.651, capensis_west: 1,
        capensis_south: 1}, 2019: *row22, 2020: *row22}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row23 {paradoxus_west_t: 65100, paradoxus_south_t: 65100, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row23,
      2021: *row23}
  limits: {tac: 105280.0}
  tolerance_t: 0.001

- name: paradoxus index at 0.65
  source: "Independent calculation: J = 0.65 and 1; (1 - 0.25) x 140 = 105"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row24 {paradoxus_west: 0.65, paradoxus_south: 0.65, capensis_west: 1,
        capensis_south: 1}, 2019: *row24, 2020: *row24}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row25 {paradoxus_west_t: 65000, paradoxus_south_t: 65000, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row25,
      2021: *row25}
  limits: {tac: 105000.0}
  tolerance_t: 0.001

- name: paradoxus index just below 0.65
  source: "Independent calculation: J = 0.649 and 1; (1 - 0.25) x 140 = 105"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row26 {paradoxus_west: 0.649, paradoxus_south: 0.649, capensis_west: 1,
        capensis_south: 1}, 2019: *row26, 2020: *row26}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row27 {paradoxus_west_t: 64900, paradoxus_south_t: 64900, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row27,
      2021: *row27}
  limits: {tac: 105000.0}
  tolerance_t: 0.001

- name: paradoxus index at zero
  source: "Independent calculation: J = 0 and 1; (1 - 0.25) x 140 = 105"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row28 {paradoxus_west: 0, paradoxus_south: 0, capensis_west: 1, capensis_south: 1},
      2019: *row28, 2020: *row28}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row29 {paradoxus_west_t: 0, paradoxus_south_t: 0, capensis_west_t: 100000,
        capensis_south_t: 100000, vessel_west: Africana, vessel_south: Africana}, 2020: *row29,
      2021: *row29}
  limits: {tac: 105000.0}
  tolerance_t: 0.001

- name: low paradoxus index with the formula inside the wider limit
  source: "Independent calculation: J = 0.7 and 1; 88.02 x (0.7 - 0.132) + 35 x (1 - 0.24) = 76.5954"
  year: 2022
  section:
    previous_tac_t: 85000
    cpue: *cpue1
    surveys: *surveys1
  limits: {tac: 76595.36}
  tolerance_t: 0.001

- name: low paradoxus index does not stop an increase
  source: "Independent calculation: J = 0.7 and 1; 1.1 x 60 = 66"
  year: 2022
  section:
    previous_tac_t: 60000
    cpue: *cpue1
    surveys: *surveys1
  limits: {tac: 66000.0}
  tolerance_t: 0.001

- name: capensis index just above 0.60
  source: "Independent calculation: J = 1.3 and 0.601; 88.02 x (1.3 - 0.132) + 35 x (0.601 - 0.24) = 115.4424"
  year: 2022
  section:
    previous_tac_t: 115000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row30 {paradoxus_west: 1.3, paradoxus_south: 1.3, capensis_west: 0.601,
        capensis_south: 0.601}, 2019: *row30, 2020: *row30}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row31 {paradoxus_west_t: 130000, paradoxus_south_t: 130000, capensis_west_t: 60100,
        capensis_south_t: 60100, vessel_west: Africana, vessel_south: Africana}, 2020: *row31,
      2021: *row31}
  limits: {tac: 115442.36}
  tolerance_t: 0.001

- name: capensis index at 0.60
  source: "Independent calculation: J = 1.3 and 0.6; 88.02 x (1.3 - 0.132) + 35 x (0.6 - 0.24) = 115.4074"
  year: 2022
  section:
    previous_tac_t: 115000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row32 {paradoxus_west: 1.3, paradoxus_south: 1.3, capensis_west: 0.6,
        capensis_south: 0.6}, 2019: *row32, 2020: *row32}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row33 {paradoxus_west_t: 130000, paradoxus_south_t: 130000, capensis_west_t: 60000,
        capensis_south_t: 60000, vessel_west: Africana, vessel_south: Africana}, 2020: *row33,
      2021: *row33}
  limits: {tac: 115407.36}
  tolerance_t: 0.001

- name: capensis index just below 0.60
  source: "Independent calculation: J = 1.3 and 0.599; 88.02 x (1.3 - 0.132) + 35 x (0.599 - 0.24) = 115.3724"
  year: 2022
  section:
    previous_tac_t: 115000
    cpue: &cpue4 {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row34 {paradoxus_west: 1.3, paradoxus_south: 1.3, capensis_west: 0.599,
        capensis_south: 0.599}, 2019: *row34, 2020: *row34}
    surveys: &surveys3 {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row35 {paradoxus_west_t: 130000, paradoxus_south_t: 130000, capensis_west_t: 59900,
        capensis_south_t: 59900, vessel_west: Africana, vessel_south: Africana}, 2020: *row35,
      2021: *row35}
  limits: {tac: 115372.36}
  tolerance_t: 0.001

- name: low capensis index does not widen the decrease
  source: "Independent calculation: J = 1.3 and 0.599; 0.95 x 140 = 133"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: *cpue4
    surveys: *surveys3
  limits: {tac: 133000.0}
  tolerance_t: 0.001

- name: negative capensis term is kept
  source: "Independent calculation: J = 1.6 and 0.1; 88.02 x (1.6 - 0.132) + 35 x (0.1 - 0.24) = 124.3134"
  year: 2022
  section:
    previous_tac_t: 125000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row36 {paradoxus_west: 1.6, paradoxus_south: 1.6, capensis_west: 0.1,
        capensis_south: 0.1}, 2019: *row36, 2020: *row36}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row37 {paradoxus_west_t: 160000, paradoxus_south_t: 160000, capensis_west_t: 10000,
        capensis_south_t: 10000, vessel_west: Africana, vessel_south: Africana}, 2020: *row37,
      2021: *row37}
  limits: {tac: 124313.36}
  tolerance_t: 0.001

- name: negative paradoxus term is kept
  source: "Independent calculation: J = 0.1 and 3; 88.02 x (0.1 - 0.132) + 35 x (3 - 0.24) = 93.7834"
  year: 2022
  section:
    previous_tac_t: 100000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row38 {paradoxus_west: 0.1, paradoxus_south: 0.1, capensis_west: 3, capensis_south: 3},
      2019: *row38, 2020: *row38}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row39 {paradoxus_west_t: 10000, paradoxus_south_t: 10000, capensis_west_t: 300000,
        capensis_south_t: 300000, vessel_west: Africana, vessel_south: Africana}, 2020: *row39,
      2021: *row39}
  limits: {tac: 93783.36}
  tolerance_t: 0.001

- name: formula just below the cap
  source: "Independent calculation: J = 1.3 and 1.874; min(88.02 x (1.3 - 0.132) + 35 x (1.874 - 0.24), 160) = 159.9974"
  year: 2022
  section:
    previous_tac_t: 155000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row40 {paradoxus_west: 1.3, paradoxus_south: 1.3, capensis_west: 1.874,
        capensis_south: 1.874}, 2019: *row40, 2020: *row40}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row41 {paradoxus_west_t: 130000, paradoxus_south_t: 130000, capensis_west_t: 187400,
        capensis_south_t: 187400, vessel_west: Africana, vessel_south: Africana}, 2020: *row41,
      2021: *row41}
  limits: {tac: 159997.36}
  tolerance_t: 0.001

- name: formula just above the cap
  source: "Independent calculation: J = 1.3 and 1.875; min(88.02 x (1.3 - 0.132) + 35 x (1.875 - 0.24), 160) = 160"
  year: 2022
  section:
    previous_tac_t: 155000
    cpue: {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row42 {paradoxus_west: 1.3, paradoxus_south: 1.3, capensis_west: 1.875,
        capensis_south: 1.875}, 2019: *row42, 2020: *row42}
    surveys: {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row43 {paradoxus_west_t: 130000, paradoxus_south_t: 130000, capensis_west_t: 187500,
        capensis_south_t: 187500, vessel_west: Africana, vessel_south: Africana}, 2020: *row43,
      2021: *row43}
  limits: {tac: 160000.0}
  tolerance_t: 0.001

- name: the largest increase binds below the cap
  source: "Independent calculation: J = 2 and 2; 1.1 x 145 = 159.5"
  year: 2022
  section:
    previous_tac_t: 145000
    cpue: &cpue5 {
      2010: *row1, 2011: *row1, 2012: *row1,
      2018: &row44 {paradoxus_west: 2, paradoxus_south: 2, capensis_west: 2, capensis_south: 2},
      2019: *row44, 2020: *row44}
    surveys: &surveys4 {
      2011: *row3, 2012: *row3, 2013: *row3,
      2019: &row45 {paradoxus_west_t: 200000, paradoxus_south_t: 200000, capensis_west_t: 200000,
        capensis_south_t: 200000, vessel_west: Africana, vessel_south: Africana}, 2020: *row45,
      2021: *row45}
  limits: {tac: 159500.0}
  tolerance_t: 0.001

- name: the cap binds below the largest increase
  source: "Independent calculation: J = 2 and 2; min(1.1 x 146.431, 160) = 160"
  year: 2022
  section:
    previous_tac_t: 146431
    cpue: *cpue5
    surveys: *surveys4
  limits: {tac: 160000.0}
  tolerance_t: 0.001

- name: the cap overrides the largest decrease
  source: "Independent calculation: J = 1.3 and 1.4; min(0.95 x 180, 160) = 160"
  year: 2022
  section:
    previous_tac_t: 180000
    cpue: *cpue2
    surveys: *surveys2
  limits: {tac: 160000.0}
  tolerance_t: 0.001

- name: uneven series with decoys outside the windows
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70 + 1 x 110/100)/3.25 - 0.24) = 136.3245"
  year: 2022
  section:
    previous_tac_t: 133000
    cpue: &cpue6 {
      2009: &row46 {paradoxus_west: 50, paradoxus_south: 50, capensis_west: 50, capensis_south: 50},
      2010: &row47 {paradoxus_west: 9, paradoxus_south: 4, capensis_west: 2, capensis_south: 5},
      2011: &row48 {paradoxus_west: 10, paradoxus_south: 6, capensis_west: 3, capensis_south: 4},
      2012: &row49 {paradoxus_west: 11, paradoxus_south: 5, capensis_west: 1, capensis_south: 3},
      2013: *row46, 2017: *row46,
      2018: &row50 {paradoxus_west: 11, paradoxus_south: 7, capensis_west: 2, capensis_south: 5},
      2019: &row51 {paradoxus_west: 12, paradoxus_south: 6, capensis_west: 3, capensis_south: 6},
      2020: &row52 {paradoxus_west: 13, paradoxus_south: 8, capensis_west: 4, capensis_south: 4},
      2021: *row46}
    surveys: &surveys5 {
      2010: &row53 {paradoxus_west_t: 900000, paradoxus_south_t: 900000, capensis_west_t: 900000,
        capensis_south_t: 900000, vessel_west: Africana, vessel_south: Africana},
      2011: &row54 {paradoxus_west_t: 380000, paradoxus_south_t: 20000, capensis_west_t: 90000,
        capensis_south_t: 100000},
      2012: &row55 {paradoxus_west_t: 400000, paradoxus_south_t: null, capensis_west_t: 80000,
        capensis_south_t: null},
      2013: &row56 {paradoxus_west_t: 120000, paradoxus_south_t: null, capensis_west_t: 40000,
        capensis_south_t: null}, 2014: *row53, 2018: *row53,
      2019: &row57 {paradoxus_west_t: 300000, paradoxus_south_t: 30000, capensis_west_t: 70000,
        capensis_south_t: 120000, vessel_west: Africana, vessel_south: Africana},
      2020: &row58 {paradoxus_west_t: 330000, paradoxus_south_t: 40000, capensis_west_t: 100000,
        capensis_south_t: 90000, vessel_west: Africana, vessel_south: Africana},
      2021: &row59 {paradoxus_west_t: 360000, paradoxus_south_t: 20000, capensis_west_t: 82000,
        capensis_south_t: 120000, vessel_west: Africana, vessel_south: Africana}, 2022: *row53}
  limits: {tac: 136324.4523}
  tolerance_t: 0.001

- name: one west survey blank
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 315/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 85/70 + 1 x 110/100)/3.25 - 0.24) = 135.5212"
  year: 2022
  section:
    previous_tac_t: 132000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: *row57, 2020: *row58,
      2021: &row60 {paradoxus_west_t: null, paradoxus_south_t: 20000, capensis_west_t: null,
        capensis_south_t: 120000, vessel_west: null, vessel_south: Africana}, 2022: *row53}
  limits: {tac: 135521.1754}
  tolerance_t: 0.001

- name: one survey year absent
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 315/300 + 0.25 x 35/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 85/70 + 1 x 105/100)/3.25 - 0.24) = 137.1832"
  year: 2022
  section:
    previous_tac_t: 134000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: *row57, 2020: *row58, 2022: *row53}
  limits: {tac: 137183.2138}
  tolerance_t: 0.001

- name: two survey years absent
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 300/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 70/70 + 1 x 120/100)/3.25 - 0.24) = 134.5641"
  year: 2022
  section:
    previous_tac_t: 131000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: *row57, 2022: *row53}
  limits: {tac: 134564.0523}
  tolerance_t: 0.001

- name: no south survey in the window
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300)/2.25 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70)/2.25 - 0.24) = 136.7674"
  year: 2022
  section:
    previous_tac_t: 133000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: {paradoxus_west_t: 300000, paradoxus_south_t: null, capensis_west_t: 70000,
        capensis_south_t: null, vessel_west: Africana, vessel_south: null},
      2020: {paradoxus_west_t: 330000, paradoxus_south_t: null, capensis_west_t: 100000,
        capensis_south_t: null, vessel_west: Africana, vessel_south: null},
      2021: {paradoxus_west_t: 360000, paradoxus_south_t: null, capensis_west_t: 82000,
        capensis_south_t: null, vessel_west: Africana, vessel_south: null}, 2022: *row53}
  limits: {tac: 136767.36}
  tolerance_t: 0.001

- name: no west survey in the window
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.25 x 30/20)/2 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 1 x 110/100)/2.75 - 0.24) = 140.5303"
  year: 2022
  section:
    previous_tac_t: 137000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: {paradoxus_west_t: null, paradoxus_south_t: 30000, capensis_west_t: null,
        capensis_south_t: 120000, vessel_west: null, vessel_south: Africana},
      2020: {paradoxus_west_t: null, paradoxus_south_t: 40000, capensis_west_t: null,
        capensis_south_t: 90000, vessel_west: null, vessel_south: Africana}, 2021: *row60,
      2022: *row53}
  limits: {tac: 140530.3373}
  tolerance_t: 0.001

- name: no survey at all in the window
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15)/1.75 - 0.132) + 35 x ((9/6 + 0.75 x 15/12)/1.75 - 0.24) = 141.8999"
  year: 2022
  section:
    previous_tac_t: 138000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2022: *row53}
  limits: {tac: 141899.9314}
  tolerance_t: 0.001

- name: one species has no south survey in the window
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300)/2.25 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70 + 1 x 110/100)/3.25 - 0.24) = 134.0751"
  year: 2022
  section:
    previous_tac_t: 131000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: {paradoxus_west_t: 300000, paradoxus_south_t: null, capensis_west_t: 70000,
        capensis_south_t: 120000, vessel_west: Africana, vessel_south: Africana},
      2020: {paradoxus_west_t: 330000, paradoxus_south_t: null, capensis_west_t: 100000,
        capensis_south_t: 90000, vessel_west: Africana, vessel_south: Africana},
      2021: {paradoxus_west_t: 360000, paradoxus_south_t: null, capensis_west_t: 82000,
        capensis_south_t: 120000, vessel_west: Africana, vessel_south: Africana}, 2022: *row53}
  limits: {tac: 134075.0523}
  tolerance_t: 0.001

- name: a survey of zero is a value
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300 + 0.25 x (70/3)/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70 + 1 x 110/100)/3.25 - 0.24) = 133.3905"
  year: 2022
  section:
    previous_tac_t: 130000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: *row57, 2020: *row58,
      2021: {paradoxus_west_t: 360000, paradoxus_south_t: 0, capensis_west_t: 82000,
        capensis_south_t: 120000, vessel_west: Africana, vessel_south: Africana}, 2022: *row53}
  limits: {tac: 133390.4523}
  tolerance_t: 0.001

- name: a gap in the west baseline
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/390 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/85 + 1 x 110/100)/3.25 - 0.24) = 130.7155"
  year: 2022
  section:
    previous_tac_t: 128000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2014: *row53, 2018: *row53, 2019: *row57,
      2020: *row58, 2021: *row59, 2022: *row53}
  limits: {tac: 130715.4731}
  tolerance_t: 0.001

- name: west survey of 2019 by commercial
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x ((1.25 x 300 + 690)/3)/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x ((1.25 x 70 + 182)/3)/70 + 1 x 110/100)/3.25 - 0.24) = 138.2402"
  year: 2022
  section:
    previous_tac_t: 135000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: {paradoxus_west_t: 300000, paradoxus_south_t: 30000, capensis_west_t: 70000,
        capensis_south_t: 120000, vessel_west: commercial, vessel_south: Africana}, 2020: *row58,
      2021: *row59, 2022: *row53}
  limits: {tac: 138240.1703}
  tolerance_t: 0.001

- name: west survey of 2019 by Andromeda
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x ((1.25 x 300 + 690)/3)/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x ((1.25 x 70 + 182)/3)/70 + 1 x 110/100)/3.25 - 0.24) = 138.2402"
  year: 2022
  section:
    previous_tac_t: 135000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: {paradoxus_west_t: 300000, paradoxus_south_t: 30000, capensis_west_t: 70000,
        capensis_south_t: 120000, vessel_west: Andromeda, vessel_south: Africana}, 2020: *row58,
      2021: *row59, 2022: *row53}
  limits: {tac: 138240.1703}
  tolerance_t: 0.001

- name: west survey of 2019 by Compass Challenger
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x ((1.25 x 300 + 690)/3)/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x ((1.25 x 70 + 182)/3)/70 + 1 x 110/100)/3.25 - 0.24) = 138.2402"
  year: 2022
  section:
    previous_tac_t: 135000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: {paradoxus_west_t: 300000, paradoxus_south_t: 30000, capensis_west_t: 70000,
        capensis_south_t: 120000, vessel_west: Compass Challenger, vessel_south: Africana},
      2020: *row58, 2021: *row59, 2022: *row53}
  limits: {tac: 138240.1703}
  tolerance_t: 0.001

- name: south survey of 2021 by commercial
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300 + 0.25 x ((1.25 x 20 + 70)/3)/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70 + 1 x ((1.25 x 120 + 210)/3)/100)/3.25 - 0.24) = 138.1349"
  year: 2022
  section:
    previous_tac_t: 135000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: *row57, 2020: *row58,
      2021: {paradoxus_west_t: 360000, paradoxus_south_t: 20000, capensis_west_t: 82000,
        capensis_south_t: 120000, vessel_west: Africana, vessel_south: commercial}, 2022: *row53}
  limits: {tac: 138134.8754}
  tolerance_t: 0.001

- name: no factor for a commercial vessel in the baseline
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70 + 1 x 110/100)/3.25 - 0.24) = 136.3245"
  year: 2022
  section:
    previous_tac_t: 133000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55,
      2013: {paradoxus_west_t: 120000, paradoxus_south_t: null, capensis_west_t: 40000,
        capensis_south_t: null, vessel_west: Andromeda}, 2014: *row53, 2018: *row53, 2019: *row57,
      2020: *row58, 2021: *row59, 2022: *row53}
  limits: {tac: 136324.4523}
  tolerance_t: 0.001

- name: no factor for a commercial vessel in 2018
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70 + 1 x 110/100)/3.25 - 0.24) = 136.3245"
  year: 2021
  section:
    previous_tac_t: 133000
    cpue: &cpue7 {
      2009: *row46, 2010: *row47, 2011: *row48, 2012: *row49, 2013: *row46, 2017: *row52,
      2018: *row50, 2019: *row51, 2020: *row46, 2021: *row46}
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53,
      2018: {paradoxus_west_t: 360000, paradoxus_south_t: 20000, capensis_west_t: 82000,
        capensis_south_t: 120000, vessel_west: commercial, vessel_south: commercial}, 2019: *row57,
      2020: *row58, 2021: *row53, 2022: *row53}
  limits: {tac: 136324.4523}
  tolerance_t: 0.001

- name: no vessel is needed in 2018
  source: "Independent calculation: 88.02 x ((36/30 + 0.75 x 21/15 + 0.5 x 330/300 + 0.25 x 30/20)/2.5 - 0.132) + 35 x ((9/6 + 0.75 x 15/12 + 0.5 x 84/70 + 1 x 110/100)/3.25 - 0.24) = 136.3245"
  year: 2021
  section:
    previous_tac_t: 133000
    cpue: *cpue7
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53,
      2018: {paradoxus_west_t: 360000, paradoxus_south_t: 20000, capensis_west_t: 82000,
        capensis_south_t: 120000}, 2019: *row57, 2020: *row58, 2021: *row53, 2022: *row53}
  limits: {tac: 136324.4523}
  tolerance_t: 0.001

- name: west survey of 2019 with no vessel
  source: "Independent reading: the vessel decides the factor"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: {paradoxus_west_t: 300000, paradoxus_south_t: 30000, capensis_west_t: 70000,
        capensis_south_t: 120000, vessel_west: null, vessel_south: Africana}, 2020: *row58,
      2021: *row59, 2022: *row53}
  refused: vessel_west

- name: south survey of 2021 with no vessel
  source: "Independent reading: the vessel decides the factor"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: *cpue6
    surveys: {
      2010: *row53, 2011: *row54, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: *row57, 2020: *row58,
      2021: {paradoxus_west_t: 360000, paradoxus_south_t: 20000, capensis_west_t: 82000,
        capensis_south_t: 120000, vessel_west: Africana, vessel_south: null}, 2022: *row53}
  refused: vessel_south

- name: no south survey in the baseline
  source: "Independent reading: equation 6 has no denominator"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: *cpue6
    surveys: {
      2010: *row53,
      2011: {paradoxus_west_t: 380000, paradoxus_south_t: null, capensis_west_t: 90000,
        capensis_south_t: 100000}, 2012: *row55, 2013: *row56, 2014: *row53, 2018: *row53,
      2019: *row57, 2020: *row58, 2021: *row59, 2022: *row53}
  refused: paradoxus_south_t

- name: CPUE blank in the first year of the window
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2009: *row46, 2010: *row47, 2011: *row48, 2012: *row49, 2013: *row46, 2017: *row46,
      2018: {paradoxus_west: null, paradoxus_south: 7, capensis_west: 2, capensis_south: 5},
      2019: *row51, 2020: *row52, 2021: *row46}
    surveys: *surveys5
  refused: paradoxus_west

- name: CPUE blank in the last year of the window
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2009: *row46, 2010: *row47, 2011: *row48, 2012: *row49, 2013: *row46, 2017: *row46,
      2018: *row50, 2019: *row51,
      2020: {paradoxus_west: 13, paradoxus_south: 8, capensis_west: 4, capensis_south: null},
      2021: *row46}
    surveys: *surveys5
  refused: capensis_south

- name: CPUE blank in the first year of the baseline
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2009: *row46,
      2010: {paradoxus_west: 9, paradoxus_south: null, capensis_west: 2, capensis_south: 5},
      2011: *row48, 2012: *row49, 2013: *row46, 2017: *row46, 2018: *row50, 2019: *row51,
      2020: *row52, 2021: *row46}
    surveys: *surveys5
  refused: paradoxus_south

- name: CPUE blank in the last year of the baseline
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: {
      2009: *row46, 2010: *row47, 2011: *row48,
      2012: {paradoxus_west: 11, paradoxus_south: 5, capensis_west: null, capensis_south: 3},
      2013: *row46, 2017: *row46, 2018: *row50, 2019: *row51, 2020: *row52, 2021: *row46}
    surveys: *surveys5
  refused: capensis_west

- name: previous_tac_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2022
  section:
    cpue: *cpue6
    surveys: *surveys5
  refused: previous_tac_t

- name: cpue left out
  source: "Independent reading: a missing input is not zero"
  year: 2022
  section:
    previous_tac_t: 140000
    surveys: *surveys5
  refused: cpue

- name: surveys left out
  source: "Independent reading: a missing input is not zero"
  year: 2022
  section:
    previous_tac_t: 140000
    cpue: *cpue6
  refused: surveys
