"""One folder for each published document that tacbook ships."""
