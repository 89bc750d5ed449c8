"""The workbook, the R file and the what-if page, which go with a year's report."""
