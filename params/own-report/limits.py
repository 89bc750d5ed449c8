# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Sardine and anchovy
#
# This is a shorter chapter than the built-in one, for a meeting in December.

# %% tags=["parameters"]
year_file = "example-report"
section = "omp14"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, section)

# %%
chapter.recommendation()

# %%
chapter.data()

# %% [markdown]
# ## Comments

# %%
chapter.comments()

# %%
chapter.figure("sardine rule")

# %% [markdown]
# ## Exceptional Circumstances

# %%
chapter.exceptional_circumstances()

# %% [markdown] tags=["appendix"]
# # Review: sardine and anchovy

# %%
chapter.calculation()

# %%
chapter.conventions()

# %%
chapter.equations()

# %%
chapter.supporting_detail()
