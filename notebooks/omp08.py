# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Sardine and anchovy under OMP-08
#
# OMP-08 turns the November acoustic survey into three limits for the start of the year: a total
# allowable catch (TAC) for sardine, an initial TAC for anchovy, and a total allowable bycatch (TAB)
# of sardine. This chapter follows Cunningham and Butterworth (n.d.).

# %% tags=["parameters"]
year_file = "2008"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, "omp08")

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
# # Appendix: the equations of OMP-08
#
# The equations keep the numbers and symbols of Cunningham and Butterworth (n.d.). The limits are
# for year $y$, and masses are in thousands of tonnes (kt).
#
# ## Directed sardine
#
# The TAC starts as a fixed share of the survey biomass. A floor then limits how far it can fall
# from last year’s. Below a biomass of $B^{*}$ that protection fades, until at the Exceptional
# Circumstances threshold none of it is left.

# %%
chapter.equations("A.1", "A.2")

# %% [markdown]
# ## Anchovy
#
# Recruitment is not yet known when the year opens, so the formula takes it to be average and holds
# back part of the result. A TAC above the two-tier threshold is protected only as far as one at
# that threshold would be.

# %%
chapter.equations("A.3", "A.4")

# %% [markdown]
# ## Sardine bycatch
#
# Juvenile sardine shoal with anchovy, so the allowance grows with the anchovy TAC and, slowly, with
# the sardine biomass.

# %%
chapter.equations("A.5")

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()
