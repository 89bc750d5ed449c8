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

# %% [markdown]
# ## Biomass and catch over time

# %%
study.paths()

# %% [markdown]
# ## Statistics

# %%
study.statistics()

# %%
study.candidates()

# %%
study.tuning()

# %%
study.published_layouts()

# %%
study.observations()

# %% [markdown] tags=["appendix"]
# # Appendix: what was tested
#
# ## The operating model

# %%
study.operating_model()

# %% [markdown]
# ## The procedure

# %%
study.procedure()
