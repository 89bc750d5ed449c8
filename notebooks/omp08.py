# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Sardine and anchovy under OMP-08

# %% tags=["parameters"]
year_file = "2008"
section = "omp08"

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
# # Review: sardine and anchovy under OMP-08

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
# These keep the numbers and symbols of Cunningham and Butterworth (n.d.). The limits are
# for year $y$, and masses are in thousands of tonnes (kt).

# %%
chapter.equations()

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()
