# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Horse mackerel under OMP-2014

# %% tags=["parameters"]
year_file = "example"
section = "horse_mackerel2014"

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
# ## The control rules

# %%
chapter.control_rule()

# %%
chapter.earlier_years()

# %% [markdown]
# ## Exceptional Circumstances

# %%
chapter.exceptional_circumstances()

# %% [markdown] tags=["appendix"]
# # Review: horse mackerel under OMP-2014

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
# These keep the numbers and symbols of Furman (2015). The limits are for year
# $y+1$, and masses are in tonnes.

# %%
chapter.equations()

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()

# %%
chapter.index_derivation()
