# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] tags=["as-published"]
# # Horse mackerel under OMP-2014

# %% [markdown] tags=["remove-cell"]
# This notebook is the report’s chapter. The recommendation comes first, and then a review that
# follows Furman (2015). The rule itself is in the procedure file, which `tacbook procedure
# horse_mackerel2014` prints. The manual’s page *Making the report your own* explains the cells’
# tags, and *The calls of a notebook* lists what `chapter` can show.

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

# %% [markdown] tags=["appendix", "as-published"]
# # Review: horse mackerel under OMP-2014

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

# %% [markdown]
# ## The OMP for the pelagic PUCL
#
# The equations keep the numbers and symbols of Furman (2015), and each that this year uses is
# worked with the year’s values. The limits are for year $y+1$, and masses are in tonnes.

# %% [markdown] tags=["about:1"]
# Bycatch is limited over three years at a time, so each year may take what the two before it left.
# The advice is due before the year has closed, so the latest year’s bycatch is counted to the end
# of November.

# %%
chapter.equations("1")

# %% [markdown] tags=["about:2", "about:3"]
# ## The OMP for the midwater TAC
#
# Last year’s TAC is scaled by a multiplier that rises in a straight line with the abundance index,
# between a largest decrease and a largest increase.

# %%
chapter.equations("2", "3")

# %% [markdown] tags=["about:4", "about:5"]
# The index is a weighted mean of two others, from the midwater CPUE and the autumn survey. Each
# sets its series’ last three years against a fixed baseline. The CPUE is a year older than the
# survey.

# %%
chapter.equations("weighted_index", "5")

# %% [markdown] tags=["about:index"]
# ## If a survey is missing
#
# Should any survey of the window be missing, all the weight goes on CPUE.

# %%
chapter.equations("index")

# %% [markdown]
# ## The tuning parameters

# %%
chapter.parameters(number="1", label="parameters")

# %% [markdown]
# ## Appendix A: the CPUE model
#
# Catch rates vary with the month and the time of day as well as with abundance. A linear model
# separates those effects from that of the year, which is the index. Only the *Desert Diamond*’s
# trawls are used.

# %%
chapter.index_method()

# %%
chapter.index_audit()

# %% [markdown] tags=["as-published"]
# ## Appendix B: departing from the OMP
#
# This appendix lays down when the working group may set the formulae aside, and when the OMP is
# reviewed. The other procedures share those processes, so they have [an appendix of their
# own](#report:metarules-page). The yearly questions are in [the checklist](#chapter:checklist).

# %%
chapter.remaining_equations()

# %%
chapter.supporting_detail()
