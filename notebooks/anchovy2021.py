# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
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
# ## Calculation

# %%
chapter.calculation()

# %% [markdown]
# ## Comments

# %%
chapter.comments()

# %%
chapter.values_left_open()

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
# # Appendix: the equations of the anchovy rule
#
# The equations and Table A1 keep the numbers and symbols of de Moor (n.d.). The TAC is for year
# $y$, and masses are in thousands of tonnes (kt).

# %%
chapter.equations()

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()
