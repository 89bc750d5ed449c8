# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The sardine assessment
#
# The figures in this chapter are **invented**. They stand for the output of a stock assessment,
# which tacbook does not fit. The assessment does not enter the limits, which follow from the
# surveys alone {cite:p}`omp14`.

# %% tags=["parameters"]
year_file = "example-report"

# %%
import matplotlib.pyplot as plt
import pandas as pd
from myst_nb import glue

from tacbook import open_chapter

assessment = pd.read_csv("own-report/assessment.csv", index_col="year")
chapter = open_chapter(year_file, "omp14")
tac_t = chapter.limits_in_force["sardine_tac"]
glue("sardine_tac", chapter.limit_text("sardine_tac"), display=False)
glue("lowest_year", assessment["spawning_biomass_kt"].idxmin(), display=False)

# %%
figure, (above, below) = plt.subplots(2, figsize=(6.5, 4.2), sharex=True, layout="constrained")
above.fill_between(assessment.index, assessment["lower_kt"], assessment["upper_kt"], alpha=0.2)
above.plot(assessment["spawning_biomass_kt"])
above.set(ylabel="Spawning biomass (kt)", ylim=(0, None))
below.bar(assessment.index, assessment["catch_kt"], label="Catch")
below.bar(chapter.year, tac_t / 1000, label="This year’s TAC")
below.set(ylabel="Catch (kt)")
below.legend(frameon=False)
glue("biomass_figure", figure, display=False)
plt.close(figure)

# %% [markdown]
# ## Biomass and catch
#
# Spawning biomass was lowest in {glue:text}`lowest_year`, and has grown slowly since
# ({numref}`spawning-biomass`).
#
# ```{glue:figure} biomass_figure
# :name: spawning-biomass
#
# Invented spawning biomass with its 95% interval, and the catches beside this year’s TAC.
# ```
#
# ## The estimates
#
# {numref}`estimates` has the values.

# %%
headers = {
    "spawning_biomass_kt": "Spawning biomass (kt)",
    "recruits_bn": "Recruits (billion)",
    "catch_kt": "Catch (kt)",
}
glue(
    "estimates",
    assessment[list(headers)].rename(columns=headers).rename_axis("Year"),
    display=False,
)

# %% [markdown]
# ```{glue:figure} estimates
# :name: estimates
#
# The invented assessment, year by year.
# ```
