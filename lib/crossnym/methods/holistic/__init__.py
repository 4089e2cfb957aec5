"""Kim et al. (2011), and the baselines `e`, `ec`, `shao` and `you`."""
