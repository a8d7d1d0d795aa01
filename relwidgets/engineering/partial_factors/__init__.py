"""A steel member under one permanent and one variable load, and the adjustable partial factor method.

After V. V. Nadolski, Vestnik MGSU 19(9), 2024. The limit state and the grouping of α are ours, since
the article prints neither. All values are multiples of their characteristic ones, and χ = Qk/(Gk + Qk).
"""

from .factors import (
    CONSERVATIVE,
    EN_1990,
    Alphas,
    DesignValues,
    Factors,
    class_target,
    design_values,
    fitted_alphas,
    size_from_factors,
)
from .members import (
    PERIODS,
    achieved_beta,
    alpha_band,
    calibrate,
    grouped_alphas,
    member,
    member_laws,
    member_models,
    needed_reserve,
    size_for_target,
)

__all__ = [
    "CONSERVATIVE", "EN_1990", "PERIODS", "Alphas", "DesignValues", "Factors", "achieved_beta", "alpha_band",
    "calibrate", "class_target", "design_values", "fitted_alphas", "grouped_alphas", "member", "member_laws",
    "member_models", "needed_reserve", "size_for_target", "size_from_factors",
]  # fmt: skip
