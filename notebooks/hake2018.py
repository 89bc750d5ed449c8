# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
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
# ## Comments

# %%
chapter.comments()

# %% [markdown]
# ## The control rule

# %%
chapter.control_rule()

# %%
chapter.earlier_years()

# %% [markdown]
# ## Exceptional Circumstances

# %%
chapter.exceptional_circumstances()

# %% [markdown] tags=["appendix"]
# # Review: hake under OMP-2018

# %% [markdown]
# ## The calculation

# %%
chapter.calculation()

# %%
chapter.why_it_changed()

# %%
chapter.sensitivity()

# %%
chapter.supporting_detail()

# %% [markdown]
# ## The equations
#
# These keep the numbers and symbols of Ross-Gillespie et al. (n.d.). The TAC is for year $y+1$,
# and masses are in thousands of tonnes (kt).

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
