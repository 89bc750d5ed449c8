# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Results

# %% tags=["parameters"]
study_file = "study-horse-mackerel2014"

# %%
from tacbook import open_study

study = open_study(study_file)

# %%
study.introduction()

# %%
study.operating_models()

# %%
study.candidates(with_differences=False)

# %% [markdown]
# ## Outcomes

# %%
study.outcomes()

# %% [markdown]
# ## The outcomes in figures

# %%
study.comparisons()

# %%
study.tuning()

# %%
study.published_layouts()

# %%
study.observations()

# %% [markdown] tags=["appendix"]
# # Appendix: the full results, and what was tested
#
# ## Single paths

# %%
study.paths()

# %% [markdown]
# ## Statistics

# %%
study.statistics()

# %%
study.cases()

# %%
study.differences()

# %%
study.by_operating_model()

# %% [markdown]
# ## The operating model

# %%
study.operating_model()

# %%
study.reference_points()

# %% [markdown]
# ## The procedure

# %%
study.procedure()
