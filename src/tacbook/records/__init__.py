"""The frozen record of each year: archiving, verifying, comparing and carrying forward."""
