"""From tows, trawls and drags to the abundance indices that the procedures take as inputs."""
