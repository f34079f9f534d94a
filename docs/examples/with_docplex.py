"""A docplex model of the Steiner TSP, with our cuts as lazy constraints."""

import numpy as np
from cplex.callbacks import Context
from docplex.mp.model import Model
from network import costs, edges_at, heads, m, n, tails, terminals
from steinercut.separators import connectivity_cuts

model = Model()
model.parameters.mip.tolerances.mipgap = 0
visits = model.integer_var_list(n)
z = model.integer_var_list(m, ub=2)
model.add_constraints(model.sum(z[e] for e in edges_at[v]) == 2 * visits[v] for v in range(n))
model.add_constraints(visits[v] >= 1 for v in terminals)
model.minimize(model.dot(z, costs))
columns = [variable.index for variable in z]


class Connectivity:
    def invoke(self, context):
        values = np.rint(context.get_candidate_point(columns))
        cuts = connectivity_cuts(n, tails, heads, values, terminals)
        for indices, coefficients, rhs in cuts.in_columns(columns):
            context.reject_candidate([[indices, coefficients]], "G", [rhs])


model.cplex.set_callback(Connectivity(), Context.id.candidate)
print(round(model.solve().objective_value))
