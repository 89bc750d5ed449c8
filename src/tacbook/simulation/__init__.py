"""Studies, which test a procedure by running it against an operating model of the stocks."""
