"""Reading a study file, with the operating models and searches that it lists."""
