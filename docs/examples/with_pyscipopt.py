"""A PySCIPOpt model of the Steiner TSP, with our cuts in a constraint handler."""

import numpy as np
from network import costs, edges_at, heads, n, tails, terminals
from pyscipopt import SCIP_RESULT, Conshdlr, Model, quicksum
from steinercut.separators import connectivity_cuts

model = Model()
model.hideOutput()
# SCIP cannot see the separated rows, so it must not reason about the whole model.
model.setParams({"misc/usesymmetry": 0, "constraints/components/maxprerounds": 0})
model.setParam("constraints/components/propfreq", -1)
z = [model.addVar(vtype="I", ub=2, obj=cost) for cost in costs.tolist()]
for edges in edges_at:
    model.addCons(quicksum(z[e] for e in edges) == 2 * model.addVar(vtype="I"))


class Connectivity(Conshdlr):
    def violated(self, solution=None):
        values = np.clip([model.getSolVal(solution, variable) for variable in z], 0, 2)
        return connectivity_cuts(n, tails, heads, values, terminals, tolerance=1e-3)

    def add(self, otherwise):
        cuts = self.violated()
        for edges, _, rhs in cuts:
            model.addCons(quicksum(z[e] for e in edges) >= rhs)
        return {"result": SCIP_RESULT.CONSADDED if cuts else otherwise}

    def conscheck(self, constraints, solution, *_):
        return {
            "result": SCIP_RESULT.INFEASIBLE if self.violated(solution) else SCIP_RESULT.FEASIBLE
        }

    def consenfolp(self, *_):
        return self.add(SCIP_RESULT.FEASIBLE)

    consenfops = consenfolp

    def conssepalp(self, *_):
        return self.add(SCIP_RESULT.DIDNOTFIND)

    def conslock(self, constraint, locktype, up, down):
        for variable in z:
            model.addVarLocksType(variable, locktype, up + down, up + down)


model.includeConshdlr(
    Connectivity(),
    "connectivity",
    "",
    enfopriority=-1,
    chckpriority=-1,
    sepafreq=1,
    needscons=False,
)
model.optimize()
print(round(model.getObjVal()))
