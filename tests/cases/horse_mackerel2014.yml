# Worked cases for the 2014 horse mackerel OMP.
# Except where a published document is cited, the inputs are illustrative and the expected values
# were worked out by a model from the specification, apart from the package's code.
# Limits are in tonnes; the arithmetic under `source` is in thousands of tonnes.
# Tables are {year: {column: value}}; an anchor only saves repeating a row or a table.

- name: check values for both limits
  source: "Check value derived from the specification: I = 0.9"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: &row1 {cpue: 1, survey_t: 100000}, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1,
      2008: *row1, 2009: *row1, 2014: {cpue: 0.9}, 2015: {cpue: 0.9, survey_t: 90000},
      2016: {cpue: 0.9, survey_t: 90000, bycatch_t: 4000},
      2017: {survey_t: 90000, bycatch_t: 2500}}
  limits: {midwater_tac: 37529.4, pucl: 9089}
  tolerance_t: 0.05

- name: index at zero
  source: "Independent calculation: I = 0; 40 x 0.85 = 34"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 0}, 2015: {cpue: 0, survey_t: 0}, 2016: {cpue: 0, survey_t: 0, bycatch_t: 4000},
      2017: {survey_t: 0, bycatch_t: 2500}}
  limits: {midwater_tac: 34000.0}
  tolerance_t: 0.001

- name: index just below the lower threshold
  source: "Independent calculation: I = 0.839; 40 x 0.85 = 34"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 0.839}, 2015: {cpue: 0.839, survey_t: 83900},
      2016: {cpue: 0.839, survey_t: 83900, bycatch_t: 4000},
      2017: {survey_t: 83900, bycatch_t: 2500}}
  limits: {midwater_tac: 34000.0}
  tolerance_t: 0.001

- name: index at the lower threshold
  source: "Independent calculation: I = 0.84; 40 x 0.85 = 34"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 0.84}, 2015: {cpue: 0.84, survey_t: 84000},
      2016: {cpue: 0.84, survey_t: 84000, bycatch_t: 4000},
      2017: {survey_t: 84000, bycatch_t: 2500}}
  limits: {midwater_tac: 34000.0}
  tolerance_t: 0.001

- name: index just above the lower threshold
  source: "Independent calculation: I = 0.841; 40 x (0.85 + 0.25/0.17 x (0.841 - 0.84)) = 34.0588"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 0.841}, 2015: {cpue: 0.841, survey_t: 84100},
      2016: {cpue: 0.841, survey_t: 84100, bycatch_t: 4000},
      2017: {survey_t: 84100, bycatch_t: 2500}}
  limits: {midwater_tac: 34058.8235}
  tolerance_t: 0.001

- name: index at which the TAC is unchanged
  source: "Independent calculation: I = 0.942; 40 x (0.85 + 0.25/0.17 x (0.942 - 0.84)) = 40"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 0.942}, 2015: {cpue: 0.942, survey_t: 94200},
      2016: {cpue: 0.942, survey_t: 94200, bycatch_t: 4000},
      2017: {survey_t: 94200, bycatch_t: 2500}}
  limits: {midwater_tac: 40000.0}
  tolerance_t: 0.001

- name: index at 1
  source: "Independent calculation: I = 1; 40 x (0.85 + 0.25/0.17 x (1 - 0.84)) = 43.4118"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 1}, 2015: *row1, 2016: {cpue: 1, survey_t: 100000, bycatch_t: 4000},
      2017: {survey_t: 100000, bycatch_t: 2500}}
  limits: {midwater_tac: 43411.7647}
  tolerance_t: 0.001

- name: index just below the upper threshold
  source: "Independent calculation: I = 1.009; 40 x (0.85 + 0.25/0.17 x (1.009 - 0.84)) = 43.9412"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 1.009}, 2015: {cpue: 1.009, survey_t: 100900},
      2016: {cpue: 1.009, survey_t: 100900, bycatch_t: 4000},
      2017: {survey_t: 100900, bycatch_t: 2500}}
  limits: {midwater_tac: 43941.1765}
  tolerance_t: 0.001

- name: index at the upper threshold
  source: "Independent calculation: I = 1.01; 40 x 1.1 = 44"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 1.01}, 2015: {cpue: 1.01, survey_t: 101000},
      2016: {cpue: 1.01, survey_t: 101000, bycatch_t: 4000},
      2017: {survey_t: 101000, bycatch_t: 2500}}
  limits: {midwater_tac: 44000.0}
  tolerance_t: 0.001

- name: index just above the upper threshold
  source: "Independent calculation: I = 1.011; 40 x 1.1 = 44"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 1.011}, 2015: {cpue: 1.011, survey_t: 101100},
      2016: {cpue: 1.011, survey_t: 101100, bycatch_t: 4000},
      2017: {survey_t: 101100, bycatch_t: 2500}}
  limits: {midwater_tac: 44000.0}
  tolerance_t: 0.001

- name: index far above the upper threshold
  source: "Independent calculation: I = 2; 40 x 1.1 = 44"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2003: *row1, 2004: *row1, 2005: *row1, 2006: *row1, 2007: *row1, 2008: *row1, 2009: *row1,
      2014: {cpue: 2}, 2015: {cpue: 2, survey_t: 200000},
      2016: {cpue: 2, survey_t: 200000, bycatch_t: 4000},
      2017: {survey_t: 200000, bycatch_t: 2500}}
  limits: {midwater_tac: 44000.0}
  tolerance_t: 0.001

- name: uneven series with decoys outside the windows
  source: "Independent calculation: 40 x (0.85 + 0.25/0.17 x (0.85 x (7 x 3.24)/(3 x 8.4) + 0.15 x (7 x 720)/(3 x 1400) - 0.84)) = 40.1765; 15.589 - 1.2 - 3 = 11.389"
  year: 2018
  section:
    previous_tac_t: 40000
    series: &series1 {
      2002: &row2 {cpue: 9, survey_t: 900000, bycatch_t: 9000},
      2003: &row3 {cpue: 1, survey_t: 150000}, 2004: &row4 {cpue: 1.4, survey_t: 250000},
      2005: &row5 {cpue: 1.1, survey_t: 180000}, 2006: &row6 {cpue: 0.9, survey_t: 220000},
      2007: &row7 {cpue: 1.5, survey_t: 300000}, 2008: &row8 {cpue: 1.3, survey_t: 100000},
      2009: &row9 {cpue: 1.2, survey_t: 200000}, 2010: *row2, 2013: *row2,
      2014: &row10 {cpue: 1.0, survey_t: 900000, bycatch_t: 9000},
      2015: &row11 {cpue: 1.1, survey_t: 210000, bycatch_t: 9000},
      2016: &row12 {cpue: 1.14, survey_t: 270000, bycatch_t: 3000},
      2017: &row13 {cpue: 9, survey_t: 240000, bycatch_t: 1200}, 2018: *row2}
  limits: {midwater_tac: 40176.4706, pucl: 11389.0}
  tolerance_t: 0.001

- name: survey of 2015 blank
  source: "Independent calculation: w = 1; 40 x (0.85 + 0.25/0.17 x ((7 x 3.24)/(3 x 8.4) - 0.84)) = 37.5294"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10,
      2015: {cpue: 1.1, survey_t: null, bycatch_t: 9000}, 2016: *row12, 2017: *row13, 2018: *row2}
  limits: {midwater_tac: 37529.4118}
  tolerance_t: 0.001

- name: survey of 2016 blank
  source: "Independent calculation: w = 1; 40 x (0.85 + 0.25/0.17 x ((7 x 3.24)/(3 x 8.4) - 0.84)) = 37.5294"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: &row14 {cpue: 1.14, survey_t: null, bycatch_t: 3000}, 2017: *row13, 2018: *row2}
  limits: {midwater_tac: 37529.4118}
  tolerance_t: 0.001

- name: survey of 2017 blank
  source: "Independent calculation: w = 1; 40 x (0.85 + 0.25/0.17 x ((7 x 3.24)/(3 x 8.4) - 0.84)) = 37.5294"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11, 2016: *row12,
      2017: {cpue: 9, survey_t: null, bycatch_t: 1200}, 2018: *row2}
  limits: {midwater_tac: 37529.4118}
  tolerance_t: 0.001

- name: blanks just outside the windows do not matter
  source: "Independent calculation: 40 x (0.85 + 0.25/0.17 x (0.85 x (7 x 3.24)/(3 x 8.4) + 0.15 x (7 x 720)/(3 x 1400) - 0.84)) = 40.1765; 15.589 - 1.2 - 3 = 11.389"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: {cpue: 1.0, survey_t: null, bycatch_t: 9000},
      2015: {cpue: 1.1, survey_t: 210000, bycatch_t: null}, 2016: *row12,
      2017: {cpue: null, survey_t: 240000, bycatch_t: 1200}, 2018: *row2}
  limits: {midwater_tac: 40176.4706, pucl: 11389.0}
  tolerance_t: 0.001

- name: a survey of zero is a value
  source: "Independent calculation: 40 x (0.85 + 0.25/0.17 x (0.85 x (7 x 3.24)/(3 x 8.4) + 0.15 x (7 x 450)/(3 x 1400) - 0.84)) = 36.2059"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: {cpue: 1.14, survey_t: 0, bycatch_t: 3000}, 2017: *row13, 2018: *row2}
  limits: {midwater_tac: 36205.8824}
  tolerance_t: 0.001

- name: a gap in the baseline of an unused survey
  source: "Independent calculation: w = 1; 40 x (0.85 + 0.25/0.17 x ((7 x 3.24)/(3 x 8.4) - 0.84)) = 37.5294"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: {cpue: 1.1, survey_t: null}, 2006: *row6,
      2007: *row7, 2008: *row8, 2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: *row14, 2017: *row13, 2018: *row2}
  limits: {midwater_tac: 37529.4118}
  tolerance_t: 0.001

- name: a year after the procedure's period
  source: "Independent calculation: 40 x (0.85 + 0.25/0.17 x (0.85 x (7 x 3.24)/(3 x 8.4) + 0.15 x (7 x 720)/(3 x 1400) - 0.84)) = 40.1765; 15.589 - 1.2 - 3 = 11.389"
  year: 2025
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2020: *row2, 2021: *row10, 2022: *row11, 2023: *row12,
      2024: *row13, 2025: *row2}
  limits: {midwater_tac: 40176.4706, pucl: 11389.0}
  tolerance_t: 0.001

- name: survey blank in the first year of the baseline
  source: "Independent reading: a series in use needs its whole baseline"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: {cpue: 1, survey_t: null}, 2004: *row4, 2005: *row5, 2006: *row6,
      2007: *row7, 2008: *row8, 2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: *row12, 2017: *row13, 2018: *row2}
  refused: survey_t

- name: survey blank in the last year of the baseline
  source: "Independent reading: a series in use needs its whole baseline"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: {cpue: 1.2, survey_t: null}, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: *row12, 2017: *row13, 2018: *row2}
  refused: survey_t

- name: CPUE blank in the first year of the baseline
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: {cpue: null, survey_t: 150000}, 2004: *row4, 2005: *row5, 2006: *row6,
      2007: *row7, 2008: *row8, 2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: *row12, 2017: *row13, 2018: *row2}
  refused: cpue

- name: CPUE blank in the last year of the baseline
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: {cpue: null, survey_t: 200000}, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: *row12, 2017: *row13, 2018: *row2}
  refused: cpue

- name: CPUE blank in the first year of the window
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: {cpue: null, survey_t: 900000, bycatch_t: 9000},
      2015: *row11, 2016: *row12, 2017: *row13, 2018: *row2}
  refused: cpue

- name: CPUE blank in the last year of the window
  source: "Independent reading: there is no rule for missing CPUE"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: {cpue: null, survey_t: 270000, bycatch_t: 3000}, 2017: *row13, 2018: *row2}
  refused: cpue

- name: a year of the CPUE window absent
  source: "Independent reading: the window does not slide"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2015: *row11, 2016: *row12, 2017: *row13, 2018: *row2}
  refused: cpue

- name: bycatch of 2016 blank
  source: "Independent reading: a blank is not zero"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11,
      2016: {cpue: 1.14, survey_t: 270000, bycatch_t: null}, 2017: *row13, 2018: *row2}
  refused: bycatch_t

- name: bycatch of 2017 blank
  source: "Independent reading: a blank is not zero"
  year: 2018
  section:
    previous_tac_t: 40000
    series: {
      2002: *row2, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6, 2007: *row7, 2008: *row8,
      2009: *row9, 2010: *row2, 2013: *row2, 2014: *row10, 2015: *row11, 2016: *row12,
      2017: {cpue: 9, survey_t: 240000, bycatch_t: null}, 2018: *row2}
  refused: bycatch_t

- name: previous_tac_t left out
  source: "Independent reading: a missing input is not zero"
  year: 2018
  section:
    series: *series1
  refused: previous_tac_t

- name: series left out
  source: "Independent reading: a missing input is not zero"
  year: 2018
  section:
    previous_tac_t: 40000
  refused: series

- name: PUCL from bycatches alone
  source: "Independent calculation: max(15.589 - 2.5 - 4, 0) = 9.089"
  year: 2018
  section:
    only: pucl
    series: {
      2016: &row15 {bycatch_t: 4000}, 2017: {bycatch_t: 2500}}
  limits: {pucl: 9089.0}
  tolerance_t: 0.001

- name: PUCL with no bycatch
  source: "Independent calculation: max(15.589 - 0 - 0, 0) = 15.589"
  year: 2018
  section:
    only: pucl
    series: {
      2016: &row16 {bycatch_t: 0}, 2017: *row16}
  limits: {pucl: 15589.0}
  tolerance_t: 0.001

- name: PUCL just above zero
  source: "Independent calculation: max(15.589 - 5.588 - 10, 0) = 0.001"
  year: 2018
  section:
    only: pucl
    series: {
      2016: &row17 {bycatch_t: 10000}, 2017: {bycatch_t: 5588}}
  limits: {pucl: 1.0}
  tolerance_t: 0.001

- name: PUCL at zero
  source: "Independent calculation: max(15.589 - 5.589 - 10, 0) = 0"
  year: 2018
  section:
    only: pucl
    series: {
      2016: *row17, 2017: {bycatch_t: 5589}}
  limits: {pucl: 0.0}
  tolerance_t: 0.001

- name: PUCL just below zero is floored
  source: "Independent calculation: max(15.589 - 5.59 - 10, 0) = 0"
  year: 2018
  section:
    only: pucl
    series: {
      2016: *row17, 2017: {bycatch_t: 5590}}
  limits: {pucl: 0.0}
  tolerance_t: 0.001

- name: PUCL far below zero is floored
  source: "Independent calculation: max(15.589 - 9 - 16, 0) = 0"
  year: 2018
  section:
    only: pucl
    series: {
      2016: {bycatch_t: 16000}, 2017: {bycatch_t: 9000}}
  limits: {pucl: 0.0}
  tolerance_t: 0.001

- name: PUCL alone with a bycatch blank
  source: "Independent reading: a blank is not zero"
  year: 2018
  section:
    only: pucl
    series: {
      2016: *row15, 2017: {bycatch_t: null}}
  refused: bycatch_t

- name: midwater TAC alone needs no bycatch
  source: "Independent calculation: 40 x (0.85 + 0.25/0.17 x (0.85 x (7 x 3.24)/(3 x 8.4) + 0.15 x (7 x 720)/(3 x 1400) - 0.84)) = 40.1765"
  year: 2018
  section:
    previous_tac_t: 40000
    only: midwater_tac
    series: &series2 {
      2002: &row18 {cpue: 9, survey_t: 900000}, 2003: *row3, 2004: *row4, 2005: *row5, 2006: *row6,
      2007: *row7, 2008: *row8, 2009: *row9, 2010: *row18, 2013: *row18,
      2014: {cpue: 1.0, survey_t: 900000}, 2015: {cpue: 1.1, survey_t: 210000},
      2016: {cpue: 1.14, survey_t: 270000}, 2017: {cpue: 9, survey_t: 240000}, 2018: *row18}
  limits: {midwater_tac: 40176.4706}
  tolerance_t: 0.001

- name: midwater TAC alone needs last year's TAC
  source: "Independent reading: a missing input is not zero"
  year: 2018
  section:
    only: midwater_tac
    series: *series2
  refused: previous_tac_t

- name: an unknown limit under only
  source: "Independent reading: there are two limits to choose from"
  year: 2018
  section:
    previous_tac_t: 40000
    only: tac
    series: *series1
  refused: only
