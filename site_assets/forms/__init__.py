"""The calculator's HTML, derived from each method's declared inputs."""
