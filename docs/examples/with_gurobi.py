"""The two-index model in Gurobi, with our connectivity and parity cuts as lazy and user cuts."""

import gurobipy
import numpy as np
from gurobipy import GRB
from network import costs, heads, m, n, tails, terminals
from steinercut.separators import cocircuit_cuts, connectivity_cuts

model = gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0}))
model.Params.MIPGap, model.Params.LazyConstraints, model.Params.PreCrush = 0, 1, 1
variables = model.addMVar(2 * m, obj=np.tile(costs, 2), vtype=GRB.BINARY).tolist()
x, y = np.arange(m), m + np.arange(m)
model.addConstrs(variables[m + e] <= variables[e] for e in range(m))


def add_cuts(point, add):
    total, odd = point[x] + point[y], np.clip(point[x] - point[y], 0, 1)
    for cuts in (
        connectivity_cuts(n, tails, heads, total, terminals, tolerance=1e-3).in_columns(x, y),
        cocircuit_cuts(n, tails, heads, odd, tolerance=1e-3).in_columns(x, y, signs=[1, -1]),
    ):
        for columns, coefficients, rhs in cuts:
            add(gurobipy.LinExpr(coefficients, [variables[c] for c in columns]) >= rhs)


def callback(model, where):
    if where == GRB.Callback.MIPSOL:
        add_cuts(np.rint(model.cbGetSolution(variables)), model.cbLazy)
    elif where == GRB.Callback.MIPNODE and model.cbGet(GRB.Callback.MIPNODE_STATUS) == GRB.OPTIMAL:
        add_cuts(np.clip(model.cbGetNodeRel(variables), 0, 1), model.cbCut)


model.optimize(callback)
print(round(model.ObjVal))
