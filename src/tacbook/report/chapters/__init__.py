"""Each procedure's own comments, figures and evidence, in a module of the same name."""
