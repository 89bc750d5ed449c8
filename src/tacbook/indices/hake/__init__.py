"""The standardised hake CPUE, by Appendices A and B of Ross-Gillespie et al."""
