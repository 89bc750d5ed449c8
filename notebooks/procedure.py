# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% tags=["parameters"]
# This notebook serves any procedure file. Name a year file, and one of its sections.
year_file = "example"
section = "horse_mackerel2014"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, section)

# %%
chapter.title()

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

# %%
chapter.exceptional_circumstances(heading=True)

# %% tags=["appendix"]
chapter.appendix_title()

# %%
chapter.revision()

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
chapter.replay()

# %%
chapter.supporting_detail()

# %% [markdown]
# ## The equations

# %%
chapter.conventions()

# %%
chapter.equations()

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()

# %%
chapter.index_audit()
