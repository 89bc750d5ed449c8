# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Sardine and anchovy under OMP-14
#
# OMP-14 sets total allowable catches (TACs) and bycatches (TABs) in January, from the November
# acoustic survey, and revises some of them in June, once the May survey has measured recruitment.
# This chapter follows de Moor and Butterworth (2014).

# %% tags=["parameters"]
year_file = "example"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, "omp14")

# %% [markdown]
# ## Recommendation

# %%
chapter.recommendation()

# %%
chapter.data()

# %% [markdown]
# ## Calculation

# %%
chapter.calculation()

# %% [markdown]
# ## Comments

# %%
chapter.comments()

# %% [markdown]
# ## The control rules

# %%
chapter.control_rule()

# %% [markdown]
# ## Exceptional Circumstances

# %%
chapter.exceptional_circumstances()

# %%
chapter.why_it_changed()

# %%
chapter.sensitivity()

# %%
chapter.earlier_years()

# %% [markdown] tags=["appendix"]
# # Appendix: the equations of OMP-14
#
# The equations, and Tables 1 to 3, keep the numbers and symbols of de Moor and Butterworth (2014).
# Steps that it leaves unnamed have symbols of this report’s. The limits are for year $y$. Masses
# are in thousands of tonnes (kt), and fish are counted in billions.
#
# ## January: the TACs and their constraints
#
# Each TAC starts from the November survey. A floor then limits its fall from last year’s TAC, or
# from the two-tier threshold if that is less.

# %%
chapter.equations("OMP.1", "OMP.2", "OMP.3", "OMP.4")

# %% [markdown]
# ## January: bycatch
#
# Small sardine are caught with both directed fisheries. Those two limits follow the TACs, and the
# other three are fixed.

# %%
chapter.equations(
    "OMP.5",
    "OMP.6",
    "OMP.7",
    "small_sardine_tab_round_herring",
    "large_sardine_tab",
    "anchovy_tab",
)

# %% [markdown]
# ## January: near the thresholds
#
# The floors do not hold under Exceptional Circumstances. Across a zone above each threshold, a
# straight line joins the two rules so that the TAC has no sudden drop. At low sardine biomass the
# buffer rule also holds part of the TAC back until recruitment is known.

# %%
chapter.equations("OMP.8", "OMP.9", "OMP.10")

# %% [markdown]
# ## January: Exceptional Circumstances
#
# Below its threshold a TAC falls steeply, reaching zero while some of the stock remains. Only half
# of the sardine TAC is given in January.

# %%
chapter.equations("OMP.17", "OMP.19")

# %% [markdown]
# ## January: which equation applies

# %%
chapter.equations("sardine_tac", "sardine_initial_tac", "anchovy_initial_tac")

# %% [markdown]
# ## The spatial rule
#
# The directed sardine catch is to be split about Cape Agulhas roughly as the last two November
# surveys found the fish. The specification gives the two shares as one inequality, with no number.

# %%
chapter.equations("sardine_west_*", "sardine_final_west_*")

# %% [markdown]
# ## June: sardine
#
# What was held back in January is released according to recruitment. Strong recruitment can take
# the TAC a little past its full value.

# %%
chapter.equations("OMP.11", "OMP.18", "sardine_final_tac")

# %% [markdown]
# ## June: anchovy and its bycatch
#
# Measured recruitment replaces the average assumed in January, and nothing is held back any longer.
# The TAC cannot fall below January’s.

# %%
chapter.equations("OMP.12", "OMP.13", "OMP.14", "OMP.15", "OMP.16")

# %% [markdown]
# ## June: Exceptional Circumstances for anchovy
#
# In June the threshold is set against a projection of the coming November’s biomass, after natural
# deaths and the rest of the year’s catch.

# %%
chapter.equations("OMP.20", "OMP.21", "OMP.22", "OMP.23", "OMP.24", "anchovy_final_tac")

# %% [markdown]
# ## Parameters and data

# %%
chapter.parameters()

# %% [markdown]
# ## How the OMP performed in testing
#
# These definitions and results are those of de Moor and Butterworth (2014). Risk is the chance
# that 1+ biomass drops under a threshold at least once in a 20-year projection. For sardine the
# threshold is the mean biomass of November 1991 to 1994. For anchovy it is 10% of the mean of
# November 1984 to 1999. The OMP was tuned to keep these risks below 0.21 and 0.25.

# %%
chapter.performance()
