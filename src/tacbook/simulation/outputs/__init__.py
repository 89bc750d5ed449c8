"""What a study gives: its results, trajectories and projected intervals."""
