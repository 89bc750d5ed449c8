# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The initial anchovy TAC
#
# The initial total allowable catch (TAC) for anchovy follows from the November acoustic survey. The
# formulae are those of OMP-18, with the interim parameter values of de Moor (n.d.).

# %% tags=["parameters"]
year_file = "2021"

# %%
from tacbook import open_chapter

chapter = open_chapter(year_file, "anchovy2021")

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
#
# ## The TAC and its constraints
#
# Recruitment is not yet known when the year opens, so the formula takes it to be average and holds
# back part of the result. A floor limits the fall from last year’s TAC, or from the two-tier
# threshold if that is less.

# %%
chapter.equations("A.1", "A.2")

# %% [markdown]
# ## Near the critical biomass
#
# The floor does not hold below the critical biomass. Where it is what sets the TAC, a straight line
# across a narrow zone above that biomass avoids a sudden drop.

# %%
chapter.equations("A.3")

# %% [markdown]
# ## Below the critical biomass
#
# The metarule scales the TAC down steeply, and closes the fishery at a fixed share of the critical
# biomass.

# %%
chapter.equations("A.4")

# %% [markdown]
# ## Which equation applies

# %%
chapter.equations("anchovy_initial_tac")

# %% [markdown]
# ## Parameters

# %%
chapter.parameters()
