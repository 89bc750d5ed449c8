# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The initial anchovy TAC

# %% tags=["parameters"]
year_file = "2021"
section = "anchovy2021"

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
# # Review: the initial anchovy TAC

# %% [markdown]
# ## The calculation

# %%
chapter.calculation()

# %%
chapter.values_left_open()

# %%
chapter.why_it_changed()

# %%
chapter.sensitivity()

# %%
chapter.supporting_detail()

# %% [markdown]
# ## The equations
#
# These keep the numbers and symbols of de Moor (n.d.). The TAC is for year
# $y$, and masses are in thousands of tonnes (kt).

# %%
chapter.equations()

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()
