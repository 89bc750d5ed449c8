"""What is measured of the simulations, how well, and against which targets."""
