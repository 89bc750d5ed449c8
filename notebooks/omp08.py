# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] tags=["as-published"]
# # Sardine and anchovy under OMP-08

# %% [markdown] tags=["remove-cell"]
# This notebook is the report’s chapter. The recommendation comes first, and then a review that
# follows Cunningham and Butterworth (n.d.). The rule itself is in the procedure file, which
# `tacbook procedure omp08` prints. The manual’s page *Making the report your own* explains the
# cells’ tags, and *The calls of a notebook* lists what `chapter` can show.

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

# %% [markdown] tags=["appendix", "as-published"]
# # Review: sardine and anchovy under OMP-08

# %%
chapter.revision()

# %% [markdown]
# ## This year’s calculation

# %%
chapter.calculation()

# %%
chapter.why_it_changed()

# %%
chapter.sensitivity()

# %%
chapter.replay()

# %% [markdown] tags=["as-published"]
# ## Comments on OMP-08
#
# The rest of this review follows Cunningham and Butterworth (n.d.). Their document applies the
# candidate known as “Straw3”, retuned after an input to its tests was corrected; the
# recommendation says what that changed, and that the risk threshold for anchovy was still under
# study. It covers the start of the year alone, and has no formulae for the mid-year revision or
# for Exceptional Circumstances.

# %% [markdown]
# ## Appendix: the initial TAC and TAB equations
#
# These keep the document’s numbers and symbols, and each is worked with the year’s values. The
# limits are for year $y$, and masses are in thousands of tonnes (kt).

# %% [markdown] tags=["about:A.1"]
# ### The directed sardine TAC
#
# The TAC starts as a fixed share of the biomass in last November’s survey.

# %%
chapter.equations("A.1")

# %% [markdown] tags=["about:A.2"]
# A floor then limits how far it can fall from last year’s. At low biomass that protection fades:
# the floor slides down until, at the Exceptional Circumstances threshold, last year’s TAC counts
# for nothing. The document prints only the case that applied to it, and the others are written out
# here.

# %%
chapter.equations("A.2")

# %% [markdown] tags=["about:A.3"]
# ### The initial anchovy TAC
#
# Recruitment is not yet known when the year opens, so the formula takes it to be average. It
# adjusts for how November’s biomass compares with its past mean, and multiplies the result by
# $\delta$ as a guard against poor recruitment.

# %%
chapter.equations("A.3")

# %% [markdown] tags=["about:A.2", "about:A.4"]
# The constraints are like those for sardine. A TAC above the two-tier threshold is protected only
# as far as one at that threshold would be. The document prints only the case above that threshold.

# %%
chapter.equations("A.4")

# %% [markdown] tags=["about:A.5"]
# ### The initial sardine TAB
#
# Juvenile sardine shoal with anchovy, so the allowance grows with the anchovy TAC and with the
# sardine biomass. A fixed amount of adult sardine is added for the round herring fishery.

# %%
chapter.equations("A.5")

# %% [markdown]
# ### The parameters

# %% [markdown] tags=["as-published"]
# The document has no table of these. The values that it uses without stating come from Table 1 of
# OMP-14.

# %%
chapter.parameters()

# %%
chapter.remaining_equations()

# %%
chapter.supporting_detail()
