# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Hake under OMP-2018
#
# One total allowable catch (TAC) covers the two Cape hakes, *Merluccius paradoxus* and
# *M. capensis*. It follows their commercial catch per unit effort (CPUE) and the demersal surveys
# on both coasts. This chapter follows Ross-Gillespie et al. (n.d.).

# %% tags=["parameters"]
year_file = "example"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, "hake2018")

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
# ## The control rule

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
# # Appendix: the equations of the hake OMP
#
# The equations and Tables 1, C3, C4, E1 and E2 keep the numbers and symbols of Ross-Gillespie et
# al. (n.d.). The TAC is for year $y+1$, and masses are in thousands of tonnes (kt).
#
# ## The TAC
#
# Each species contributes a catch that rises in a straight line with its index.

# %%
chapter.equations("1", "2")

# %% [markdown]
# ## The species’ indices
#
# Each is a weighted mean of four series. A survey with no value in its window is dropped, and the
# divisor becomes the sum of the weights that remain.

# %%
chapter.equations("3", "4")

# %% [markdown]
# ## The eight series
#
# A series’ recent level is measured against a fixed baseline. The specification writes equation 6
# as a ratio of sums. Here $n$ and $n_{0}$ count the surveys present in the window and the baseline,
# so that a missed survey is left out and never counts as zero. A survey by a commercial vessel is
# calibrated first.

# %%
chapter.equations("calibrated_*", applied_only=True)

# %%
chapter.equations("5", "6")

# %% [markdown]
# ## Constraints
#
# The TAC may change only so much in a year, but it may fall further when *M. paradoxus* is scarce.
# The cap comes last.

# %%
chapter.equations("7", "tac_constrained", "tac")

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()

# %% [markdown]
# ## The surveys as published
#
# These are the estimates of Ross-Gillespie et al. (n.d.), whatever the year file holds. The OMP
# uses the west coast summer and south coast autumn series.

# %%
chapter.published_surveys()

# %% [markdown]
# ## The projected intervals

# %%
chapter.projected_intervals()

# %%
chapter.index_derivation()
