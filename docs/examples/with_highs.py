"""A cutting loop on HiGHS: first on the LP, and then on the integer model."""

import highspy
import numpy as np
from network import costs, edges_at, heads, n, tails, terminals
from steinercut.separators import connectivity_cuts

model = highspy.Highs()
model.silent()
model.setOptionValue("mip_rel_gap", 0.0)
visits = [model.addVariable() for _ in range(n)]
z = [model.addVariable(ub=2, obj=cost) for cost in costs.tolist()]
for v, edges in enumerate(edges_at):
    model.addConstr(model.qsum(z[e] for e in edges) == 2 * visits[v])
columns = [variable.index for variable in z]


def cut_until_connected():
    while True:
        model.run()
        values = np.array(model.getSolution().col_value)[columns]
        cuts = connectivity_cuts(n, tails, heads, values, terminals, tolerance=1e-3).in_columns(
            columns
        )
        if not cuts:
            return
        upper = np.full(len(cuts), np.inf)
        model.addRows(
            len(cuts),
            cuts.rhs,
            upper,
            len(cuts.indices),
            cuts.indptr[:-1],
            cuts.indices,
            cuts.coefficients,
        )


cut_until_connected()
model.setInteger(visits + z)
cut_until_connected()
print(round(model.getObjectiveValue()))
