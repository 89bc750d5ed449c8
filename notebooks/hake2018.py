# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] tags=["as-published"]
# # Hake under OMP-2018

# %% [markdown] tags=["remove-cell"]
# This notebook is the report’s chapter. The recommendation comes first, and then a review that
# follows Ross-Gillespie et al. (n.d.). The rule itself is in the procedure file, which `tacbook
# procedure hake2018` prints. The manual’s page *Making the report your own* explains the cells’
# tags, and *The calls of a notebook* lists what `chapter` can show.

# %% tags=["parameters"]
year_file = "example"
section = "hake2018"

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
chapter.data(series=False)

# %%
chapter.index_terms(
    {"M. paradoxus": "j_paradoxus", "M. capensis": "j_capensis"},
    note="Survey means are in kt, after any calibration.",
)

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
chapter.exceptional_circumstances(
    intervals="the 90% intervals projected in [Table E1](#chapter:e1) and [Table E2](#chapter:e2)",
    scales="CPUE is relative to 2016, and surveys are after any calibration.",
)

# %% [markdown] tags=["appendix", "as-published"]
# # Review: hake under OMP-2018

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
# ## The OMP
#
# The equations keep the numbers and symbols of Ross-Gillespie et al. (n.d.), and each that this
# year uses is worked with the year’s values. The TAC is for year $y+1$, and masses are in
# thousands of tonnes (kt).

# %% [markdown] tags=["about:1", "about:2"]
# One TAC covers both hakes. Each species contributes a catch that rises in a straight line with
# its index.

# %%
chapter.equations("1", "2")

# %% [markdown] tags=["about:3", "about:4"]
# ### The measure of recent abundance
#
# Each species’ index is a weighted mean of four series: the CPUE and the survey on each coast.

# %%
chapter.equations("3", "4")

# %% [markdown] tags=["about:5", "about:6"]
# Each series’ recent level is measured against a fixed baseline, so that 1 means no change from
# it. The specification writes equation 6 as a ratio of sums. Here each sum is divided by the
# number of surveys present in it, so that a missed survey is left out and never counts as zero.

# %%
chapter.equations("5", "6")

# %%
chapter.series_figure()

# %% [markdown] tags=["about:7", "about:tac_constrained"]
# ### Constraints on a change in the TAC
#
# The TAC may change only so much in a year, but it may fall further when *M. paradoxus* is scarce.
# A low *M. capensis* index allows no larger decrease. Below its threshold, other steps are to cut
# that species’ catch.

# %%
chapter.equations("7", "tac_constrained")

# %% [markdown] tags=["about:tac"]
# As it is read here, the cap comes last. For the OMP’s first two years the TAC was agreed in
# advance, and the formula is not used.

# %%
chapter.equations("tac")

# %% [markdown] tags=["about:3", "about:4", "about:6"]
# ## If data are missing
#
# The CPUE is expected every year. A survey that is missed is left out of its window. If a whole
# window is missed, that series is dropped, the divisor in equation 3 or 4 becomes the sum of the
# weights that remain, and a review of the OMP must begin.

# %% [markdown] tags=["about:calibrated_*"]
# The OMP’s tests assumed that the *Africana* would make every later survey. Any of those that a
# commercial vessel makes is calibrated to her before it enters equation 6. The surveys before the
# OMP are not.

# %%
chapter.equations("calibrated_*")

# %% [markdown]
# ## The tuning parameters

# %%
chapter.table(
    [
        ["Symbol", "Meaning", "*M. paradoxus*", "*M. capensis*"],
        ["$J_{0}$", "Index at which the intended catch is zero", "{j0_paradoxus}", "{j0_capensis}"],
        ["$b$", "Intended catch per unit of the index", "{b_paradoxus}", "{b_capensis}"],
        [
            "$J^{thresh1,para}$",
            "Index below which larger decreases are allowed",
            "{paradoxus_upper_threshold}",
            "",
        ],
        [
            "$J^{thresh2,para}$",
            "Index at which the largest decrease is allowed",
            "{paradoxus_lower_threshold}",
            "",
        ],
        ["$J^{thresh,cap}$", "Index that calls for action", "", "{capensis_threshold}"],
        ["$x$", "Largest decrease of all", "{largest_decrease_percent}", ""],
    ],
    caption="The tuning parameters.",
    number="1",
    label="parameters",
)

# %%
chapter.parameters(
    "usual_decrease_percent",
    "largest_increase_percent",
    "maximum_tac",
    "fixed_tac",
    "commercial_vessel_factor",
    caption="The other constants, under symbols of this report’s.",
    label="constants",
)

# %% [markdown]
# ## Appendix A: the catch and effort data
#
# This appendix restates sections A1 to A3 of Ross-Gillespie et al. (n.d.), which turn the offshore
# trawlers’ logbooks into one record for each vessel and day. What is said to be done “here”, or to
# be “read” in some way, is this report’s choice, which the authors have not confirmed. The paper’s
# Table A2, of companies, is applied but not repeated.

# %%
chapter.index_method("records")

# %%
chapter.index_method("Table A1")

# %% [markdown]
# ## Appendix B: standardising the CPUE
#
# ### Separating the species
#
# Logbooks do not tell the two hakes apart, but the species live at different depths. The paper’s
# Figure B1, a map of the boundary between the coasts, is not redrawn.

# %%
chapter.index_method("species split")

# %%
chapter.index_method("Table B1")

# %% [markdown]
# ### The linear models
#
# A catch rate depends on the vessel, and on where and when it fished, as well as on abundance. The
# models separate those effects.

# %%
chapter.index_method("models")

# %% [markdown]
# ### The standardised series
#
# The models let the trend differ by depth and area, so their predictions are added up over the
# strata, each weighted by its size.

# %%
chapter.index_method("standardising")

# %%
chapter.index_method("Table B2")

# %%
chapter.index_method("Table B3")

# %%
chapter.index_audit()

# %% [markdown]
# ## Appendix C: the demersal surveys
#
# ### The survey design
#
# Each coast is divided into strata by depth and position. Stations are drawn at random within
# them, in numbers that follow their areas.

# %%
chapter.index_method("Table C1a")

# %%
chapter.index_method("Table C1b")

# %% [markdown]
# ### The gear and the cruises
#
# The *Africana* changed her trawl in 2003. The old gear had two panels and a chain footrope wrapped
# in rope. The new gear has four panels, a rockhopper footrope and other doors, and the commercial
# vessels *Andromeda* and *Compass Challenger* used it too. The *Africana* went back to the old gear
# in 2006 and 2010, so that one could be calibrated to the other.
#
# The list of cruises starts in 1985, since the surveys of 1983 and 1984 made much use of bobbin
# gear and may not be comparable. Those of the *Dr Fridtjof Nansen* are not used in the assessments
# or the OMP. The paper’s section C4, on sorting and sampling the catch on deck, is not repeated
# here.

# %%
chapter.quoted_table("C2")

# %% [markdown]
# ### The abundance indices
#
# The catch per area swept is raised to the area of each stratum. The OMP takes the estimates as
# finished.

# %%
chapter.index_method("swept area")

# %% [markdown]
# The next two tables have the estimates of Ross-Gillespie et al. (n.d.), whatever the year file
# holds.

# %% [markdown] tags=["about:6"]
# The OMP uses the west coast summer and south coast autumn series.

# %%
chapter.quoted_table("C3")

# %%
chapter.quoted_table("C4")

# %% [markdown] tags=["as-published"]
# ## Appendix D: departing from the OMP
#
# This appendix lays down when the working group may set the formulae aside, and when the OMP is
# reviewed. The other procedures share those processes, so they have [an appendix of their
# own](#report:metarules-page). The yearly questions are in [the checklist](#chapter:checklist).

# %% [markdown] tags=["as-published"]
# ## Appendix E: the projected indices
#
# Nine in ten of the projections in the OMP’s tests fell within these ranges. An observation well
# outside one may be grounds for Exceptional Circumstances. The paper’s Figures E1 to E3 draw those
# projections, so only the report of a study can draw their like.

# %%
chapter.quoted_table("E1")

# %%
chapter.quoted_table("E2")

# %%
chapter.remaining_equations()

# %%
chapter.supporting_detail()
