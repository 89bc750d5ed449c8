"""The procedure's side of a study: the candidates, their data and their limits."""
