"""A costly limit state, learnt from few calls: `assess(problem, budget=N)`."""
