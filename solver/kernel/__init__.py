"""How kernels are compiled, and the tools that they have in place of NumPy's."""
