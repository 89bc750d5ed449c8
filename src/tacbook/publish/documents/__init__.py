"""The three kinds of document: a year's report, a study's and a procedure's."""
