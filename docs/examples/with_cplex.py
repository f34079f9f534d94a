"""Your own CPLEX model of the Steiner TSP, with our cuts in a generic callback."""

import cplex
import numpy as np
from cplex.callbacks import Context
from network import costs, edges_at, heads, m, n, tails, terminals
from steinercut.separators import connectivity_cuts

model = cplex.Cplex()
model.set_results_stream(None)
model.set_log_stream(None)
model.parameters.mip.tolerances.mipgap.set(0)
visits = model.variables.add(types="I" * n)
z = np.array(model.variables.add(obj=costs.tolist(), ub=[2] * m, types="I" * m))
for v, edges in enumerate(edges_at):
    row = [[visits[v], *z[edges].tolist()], [-2] + [1] * len(edges)]
    model.linear_constraints.add([row], "E", [0])


class Connectivity:
    def invoke(self, context):
        whole = context.in_candidate()
        point = np.array(context.get_candidate_point() if whole else context.get_relaxation_point())
        cuts = connectivity_cuts(n, tails, heads, point[z], terminals, tolerance=1e-3)
        for columns, coefficients, rhs in cuts.in_columns(z):
            if whole:
                context.reject_candidate([[columns, coefficients]], "G", [rhs])
            else:
                context.add_user_cut([columns, coefficients], "G", rhs, 1, False)


model.set_callback(Connectivity(), Context.id.candidate | Context.id.relaxation)
model.solve()
print(round(model.solution.get_objective_value()))
