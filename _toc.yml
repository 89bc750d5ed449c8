# For `jupyter-book build .` in a clone. A year's report lists its own chapters.
format: jb-book
root: book/index
chapters:
  - file: notebooks/omp08
  - file: notebooks/omp14
  - file: notebooks/anchovy2021
  - file: notebooks/hake2018
  - file: notebooks/horse_mackerel2014
  - file: notebooks/procedure
  - file: notebooks/study
