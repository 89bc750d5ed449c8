# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Horse mackerel under OMP-2014
#
# The OMP sets a total allowable catch (TAC) for the midwater trawl fishery, from its catch per unit
# effort (CPUE) and the autumn demersal survey. It also sets a precautionary upper catch limit
# (PUCL) on the pelagic fishery’s bycatch. This chapter follows Furman (2015).

# %% tags=["parameters"]
year_file = "example"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, "horse_mackerel2014")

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
# # Appendix: the equations of the horse mackerel OMP
#
# The equations and Table 1 keep the numbers and symbols of Furman (2015). The limits are for year
# $y+1$, and masses are in tonnes.
#
# ## The PUCL
#
# Bycatch is limited over three years at a time, so that a year of strong recruitment can draw on
# what the years before it left.

# %%
chapter.equations("1")

# %% [markdown]
# ## The midwater TAC
#
# Last year’s TAC is scaled by a multiplier that rises with the abundance index, between a largest
# decrease and a largest increase.

# %%
chapter.equations("2", "3")

# %% [markdown]
# ## The abundance index
#
# Each series’ recent mean is measured against its mean over the baseline years. If a survey is
# missing from the window, all the weight goes on CPUE.

# %%
chapter.equations("4", "5")

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()

# %%
chapter.index_derivation()
