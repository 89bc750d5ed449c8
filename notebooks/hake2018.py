# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Hake under OMP-2018

# %% tags=["parameters"]
year_file = "example"
section = "hake2018"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, section)

# %%
chapter.introduction()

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

# %%
chapter.equations()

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
