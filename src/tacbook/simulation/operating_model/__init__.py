"""tacbook's own operating model: stocks by age, fleets and observations."""
