"""Reduces the integrals of a SymPy expression, and substitutes the results."""

import runpy
import subprocess

import sympy
from sympy.core.function import AppliedUndef

d, CF = sympy.symbols("d CF")
J = sympy.Function("J")

# Rules match every index, so the numerator power is written too.
amplitude = CF * (d - 3) * J(1, 1, 1, 1, 1, 0) + CF * J(1, 1, 2, 1, 1, 0) / (d - 4)

integrals = "\n".join(map(str, amplitude.atoms(AppliedUndef)))
subprocess.run(["grinder-ff", "reduce", "-o", "reduced.py"], input=integrals, text=True, check=True)
reduced = runpy.run_path("reduced.py")

result = amplitude.xreplace(reduced["reductions"])
for master in reduced["M2a"], reduced["M2b"]:
    print(f"{master}: {sympy.factor(result.diff(master))}")
