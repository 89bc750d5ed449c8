# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] tags=["as-published"]
# # Sardine and anchovy under OMP-14

# %% [markdown] tags=["remove-cell"]
# This notebook is the report’s chapter. The recommendation comes first, and then a review that
# follows de Moor and Butterworth (2014). The rule itself is in the procedure file, which `tacbook
# procedure omp14` prints. The manual’s page *Making the report your own* explains the cells’ tags,
# and *The calls of a notebook* lists what `chapter` can show.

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

# %% [markdown] tags=["about:sardine_initial_tac", "report-only"]
# For sardine, [the first figure](#chapter:rule-1) has the full or original TAC, the part given in
# January, and the most that recruitment could bring in June; [the review](#chapter:rule-2) has
# their harvest rates. For anchovy, [the next figure](#chapter:rule-3) has January’s TAC. In June a
# further figure has the final TAC against recruitment.

# %%
chapter.figure("sardine rule")

# %%
chapter.figure("anchovy rule")

# %%
chapter.figure("anchovy June rule")

# %%
chapter.earlier_years()

# %% [markdown]
# ## Exceptional Circumstances

# %%
chapter.exceptional_circumstances(
    if_below=(
        "Below a threshold, the procedure’s own formulae for Exceptional Circumstances set that "
        "species’ TAC. For anchovy, the November biomass is the test for January’s TAC alone, and "
        "the projected biomass for June’s."
    )
)

# %% [markdown] tags=["appendix", "as-published"]
# # Review: sardine and anchovy under OMP-14

# %%
chapter.revision()

# %% [markdown]
# ## This year’s calculation

# %%
chapter.calculation()

# %%
chapter.threshold_figure()

# %%
chapter.why_it_changed()

# %%
chapter.sensitivity()

# %%
chapter.replay()

# %% [markdown] tags=["as-published"]
# ## Changes from OMP-08
#
# The rest of this review follows de Moor and Butterworth (2014), who open with how OMP-14 departs
# from the procedure before it. This is what they changed, whatever values this year uses.
#
# - They lowered the largest anchovy TAC, to be nearer to what the fleet can catch.
# - Anchovy was given one season, which runs to the end of the year, and no additional one.
# - The threshold of Exceptional Circumstances for anchovy was raised.
# - Sardine gained a buffer zone, in which part of the TAC waits for the recruit survey.
# - Several small bycatch pools were added, so that every landing counts against some limit.
# - The two control parameters were tuned afresh, on updated operating models.

# %% [markdown] tags=["as-published"]
# ## Trade-off curves
#
# Risk is the chance that 1+ biomass drops under a threshold at least once in a 20-year projection.
# For sardine the threshold is the mean biomass of November 1991 to 1994. For anchovy it is 10% of
# the mean of November 1984 to 1999. The published parameters were tuned to keep these risks below
# 0.21 and 0.25.
#
# Juvenile sardine die in the anchovy fishery, so more of one catch means less of the other. The
# control parameters $\beta$ and $\alpha_{ns}$ were taken from the corner of that trade-off, beyond
# which a little more of one costs much of the other. The paper draws it in its Figures 3 and 4,
# and the final biomasses in its Figure 5. Those come from its simulations, so only the report of a
# study can draw their like.

# %% [markdown] tags=["as-published"]
# ## Spatial management
#
# The tuning assumed one stock of sardine, though there may be two that mix. The working group
# accepted that on one condition: the directed catch is to be divided about Cape Agulhas much as
# the surveys find the fish. The rule for this is in Appendix A, below.

# %% [markdown]
# ## In summary: the tables and figures

# %%
chapter.quoted_table("1")

# %%
chapter.parameters(
    "In December:",
    "sardine_biomass",
    "anchovy_biomass",
    "In June:",
    "anchovy_recruits_bn",
    "sardine_recruits_bn",
    "survey_start_months",
    "anchovy_catch_age1_bn",
    "anchovy_catch_age0_bn",
    "survey_ratio",
    "commercial_ratio",
    "weight_age1_g",
    "weight_age2_g",
    "catch_weight_age0_g",
    "catch_weight_age1_g",
    caption="The data that the procedure needs, with the values for {Y}.",
    number="2",
    label="inputs",
)

# %%
chapter.quoted_table("3")

# %% [markdown] tags=["about:sardine_initial_tac"]
# The sardine control rule is drawn in [the recommendation](#chapter:rule-1). The next figure
# divides the same TACs by the survey biomass.

# %%
chapter.figure("sardine rate")

# %% [markdown]
# ## Appendix A: the harvest control rules
#
# The equations keep the paper’s numbers and symbols, and each that this year uses is worked with
# the year’s values. Steps that the paper leaves unnamed have symbols of this report’s. The limits
# are for year $y$. Masses are in thousands of tonnes (kt), and fish are counted in billions.
#
# ### Initial TACs and TABs (January)

# %% [markdown] tags=["about:OMP.1", "about:OMP.2"]
# #### The directed sardine TAC
#
# The TAC starts as a fixed share of the biomass in last November’s survey. It is then kept between
# a minimum and a maximum, and may fall only so far in a year. That fall is measured from last
# year’s TAC, or from the two-tier threshold if that is less, so one very large TAC does not hold
# the next ones up.

# %%
chapter.equations("OMP.1", "OMP.2")

# %% [markdown] tags=["about:OMP.2", "about:OMP.3", "about:OMP.4"]
# #### The initial anchovy TAC
#
# Most of the anchovy catch is the year’s recruits, which no one has counted in January. The
# formula takes them to be average, adjusts for how November’s biomass compares with its past mean,
# and multiplies the result by $\delta$ in case they are not. The constraints have the same form as
# for sardine.

# %%
chapter.equations("OMP.3", "OMP.4")

# %% [markdown] tags=["about:OMP.5", "about:OMP.6", "about:OMP.7"]
# #### Bycatch
#
# Small sardine are caught in both directed fisheries, so two TABs follow those TACs. The allowance
# with anchovy, $\gamma_y$, rises along a logistic curve as sardine become more plentiful.

# %%
chapter.equations("OMP.5", "OMP.6", "OMP.7")

# %% [markdown] tags=["about:small_sardine_tab_round_herring", "about:large_sardine_tab", "about:anchovy_tab"]
# The other three TABs are the same in every year.

# %%
chapter.equations("small_sardine_tab_round_herring", "large_sardine_tab", "anchovy_tab")

# %% [markdown] tags=["about:OMP.8", "about:OMP.9", "about:OMP.17", "about:OMP.19", "about:sardine_tac", "about:anchovy_initial_tac"]
# #### Smoothing above the thresholds
#
# The floors do not hold under Exceptional Circumstances, so a TAC could drop abruptly as a biomass
# crosses its threshold. Across a zone above each threshold, a straight line joins the two rules
# instead.

# %%
chapter.equations("OMP.8")

# %%
chapter.equations("OMP.9")

# %% [markdown] tags=["about:OMP.10", "about:sardine_initial_tac"]
# #### The buffer rule
#
# Between the sardine threshold and twice that biomass, only part of the TAC is given in January.
# The part grows from half at the threshold to the whole at the top of the buffer zone.

# %%
chapter.equations("OMP.10")

# %% [markdown] tags=["about:sardine_tac", "about:sardine_initial_tac", "about:anchovy_initial_tac"]
# #### Which equation applies
#
# The paper puts a condition before each of OMP.8, OMP.9, OMP.10, OMP.17 and OMP.19. Here they are
# gathered for each limit.

# %%
chapter.equations("sardine_tac", "sardine_initial_tac", "anchovy_initial_tac")

# %% [markdown] tags=["about:sardine_west_min_share", "about:sardine_west_max_share"]
# ### Spatial management of the directed sardine TAC
#
# The share caught west of Cape Agulhas is to stay near the mean share that the last two November
# surveys found there. The paper gives both ends of that range in one inequality, with no number.
# The percentages and tonnages that follow it are this report’s.

# %%
chapter.equations("sardine_west_*", "sardine_final_west_*")

# %% [markdown]
# ### Revised TACs and TAB (June)

# %% [markdown] tags=["about:OMP.11", "about:sardine_final_tac"]
# #### Sardine
#
# Under the buffer rule, what was held back in January is released according to the recruitment
# in May’s survey, which is needed only below the top of the buffer zone. Recruitment of $R_{avg}$
# restores the full TAC, and more can take it a little past that, up to a ceiling.

# %%
chapter.equations("sardine_final_tac", "OMP.11")

# %% [markdown] tags=["about:OMP.3", "about:OMP.12", "about:OMP.13"]
# #### Anchovy
#
# Measured recruitment now replaces the average that January assumed, so $\delta$ drops out. The
# revised TAC cannot be less than the one already given.

# %%
chapter.equations("anchovy_final_tac", "OMP.12", "OMP.13")

# %% [markdown] tags=["about:OMP.14"]
# #### Bycatch with anchovy
#
# By June the ratio of juvenile sardine to anchovy has been observed, in the survey and in the
# catches. It applies to any increase in the anchovy TAC, and to January’s part too if it is above
# the ratio expected then. The paper’s prose uses the observed ratio only where it is the larger,
# but its equation is followed.

# %%
chapter.equations("OMP.14")

# %% [markdown] tags=["about:OMP.9", "about:OMP.21", "about:OMP.15", "about:anchovy_final_tac"]
# #### Smoothing of the revised anchovy TAC
#
# As in January, a straight line joins the usual rule to that for Exceptional Circumstances. The
# zone is now one of projected biomass, from OMP.21.

# %%
chapter.equations("OMP.15")

# %% [markdown] tags=["about:OMP.16"]
# #### Recruitment, back-calculated to November
#
# The survey’s date varies, and some recruits are caught before it. Adding back those that died or
# were caught puts every year’s count on the same footing.

# %%
chapter.equations("OMP.16")

# %% [markdown]
# ### Exceptional Circumstances

# %% [markdown] tags=["about:OMP.17", "about:OMP.18", "about:sardine_initial_tac"]
# #### The directed sardine TAC
#
# Below its threshold the TAC falls steeply, and reaches zero at a share $x^S$ of that threshold.
# Last year’s TAC no longer protects it. Half is given in January, and June’s increase depends on
# recruitment.

# %%
chapter.equations("OMP.17")

# %%
chapter.equations("OMP.18")

# %% [markdown] tags=["about:OMP.19", "about:OMP.17"]
# #### The initial anchovy TAC
#
# A taper of the same form applies below the anchovy threshold, with nothing held back.

# %%
chapter.equations("OMP.19")

# %% [markdown] tags=["about:OMP.20", "about:OMP.21", "about:anchovy_final_tac"]
# #### The revised anchovy TAC
#
# In June the threshold is set against a projection of the coming November’s biomass. It counts the
# recruits and the adults that should survive natural deaths and the rest of the year’s catch.

# %%
chapter.equations("OMP.20", "OMP.21")

# %% [markdown] tags=["about:OMP.22", "about:OMP.23", "about:OMP.24"]
# If the projection is below the threshold, the rule finds the recruitment that would just have
# reached it. The TAC is tapered by the ratio of OMP.12 at the observed recruitment to OMP.12 at
# that one, though never below January’s.

# %%
chapter.equations("OMP.22", "OMP.23", "OMP.24")

# %% [markdown] tags=["as-published"]
# ## Appendix B: departing from the OMP
#
# The paper’s last appendix lays down when the working group may set the formulae aside, and when
# the OMP is reviewed. The other procedures share those processes, so they have [an appendix of
# their own](#report:metarules-page). The yearly questions are in [the
# checklist](#chapter:checklist).

# %%
chapter.remaining_equations()

# %%
chapter.supporting_detail()
