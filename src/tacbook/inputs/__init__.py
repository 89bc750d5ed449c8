"""Reading YAML files and tables, as people save them."""
