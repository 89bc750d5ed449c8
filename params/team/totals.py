"""Adds up the November survey's strata, and finds the share of sardine west of Cape Agulhas."""

import pandas as pd

strata = pd.read_csv("team/strata.csv")
if strata.isna().any(axis=None):
    raise SystemExit("team/strata.csv has a blank cell, which a total would count as zero")

totals = strata.groupby("year")[["sardine_t", "anchovy_t"]].sum()
west = strata[strata["coast"] == "west"].groupby("year")["sardine_t"].sum()
totals["sardine_p_west"] = (west / totals["sardine_t"]).round(3)
totals.to_csv("november.csv", lineterminator="\n")
print(f"Added up {len(strata)} strata, for {len(totals)} surveys.")
