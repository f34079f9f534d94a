"""The network that the examples share: its nodes are 0..n-1."""

import numpy as np
import steinercut

instance = steinercut.generate("stsp", nodes=40, share=0.5, seed=2)
_data = instance.to_dict()
tails, heads, costs = np.array(_data["edges"]).T
n, m = len(_data["coordinates"]), len(costs)
terminals = sorted({_data["depot"], *_data["required"]})
edges_at = [np.flatnonzero((tails == v) | (heads == v)).tolist() for v in range(n)]
