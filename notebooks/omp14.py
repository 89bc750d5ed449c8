# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Sardine and anchovy under OMP-14

# %% tags=["parameters"]
year_file = "example"
section = "omp14"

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
# # Review: sardine and anchovy under OMP-14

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
# These keep the numbers and symbols of de Moor and Butterworth (2014). Steps that it leaves
# unnamed have symbols of this report’s. The limits are for year $y$. Masses are in thousands of
# tonnes (kt), and fish are counted in billions.

# %%
chapter.equations()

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
