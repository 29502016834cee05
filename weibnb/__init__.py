"""Five papers on Weibull estimation that you can run.

The public interface is the names below, and `weibnb.kit` for writing notebooks. Other modules are internal.
"""

from .errors import DataError, FitWarning
from .fitting import Fit, fit
from .lifedata.sample import LifeData
from .readers.read import read

__version__ = "0.1.0"
__all__ = ["DataError", "Fit", "FitWarning", "LifeData", "fit", "read"]
