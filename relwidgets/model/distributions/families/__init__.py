"""The built-in families of distributions. One that is listed in `LAWS` can be chosen by its name."""

from relwidgets.model.distributions.base import Distribution

from .bounded import Beta, Uniform, checked_bounds  # noqa: F401
from .extreme import Gumbel, Weibull
from .gamma import Exponential, Gamma
from .normal import Lognormal, Normal

LAWS: dict[str, type[Distribution]] = {
    law.__name__: law for law in (Normal, Lognormal, Gumbel, Gamma, Weibull, Beta, Uniform, Exponential)
}
