"""What measurements, a proof load and years of service teach about a member's resistance.

Each `after_` function applies Bayes' rule. It takes any distribution and gives one that a `Problem` accepts,
so they chain, in any order. The resistance is taken not to change with time.

Evidence to which the prior gives a chance below 10⁻³ leaves a doubt on the result, and below 10⁻¹² it is
refused: a slip of the units or a wrong prior is then far likelier than such luck.
"""

from .checking import AdjustedFactors, ProofTest, adjusted_factors, exact_beta, proof_test
from .updating import after_measurements, after_proof_load, after_survival

__all__ = [
    "AdjustedFactors", "ProofTest", "adjusted_factors", "after_measurements", "after_proof_load",
    "after_survival", "exact_beta", "proof_test",
]  # fmt: skip
