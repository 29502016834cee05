"""Five papers on Weibull estimation that you can run.

The public interface is the names below, and `weibnb.kit` for writing notebooks. Other modules are internal.
"""

from typing import TYPE_CHECKING

from .errors import DataError, FitWarning
from .lazy import on_first_use

if TYPE_CHECKING:  # for editors and mypy
    from .fit_result import Fit
    from .fitting import fit
    from .lifedata.sample import LifeData
    from .readers.read import read
else:
    __getattr__, __dir__ = on_first_use(
        __name__, {"Fit": "fit_result", "LifeData": "lifedata.sample", "fit": "fitting", "read": "readers.read"}
    )

__version__ = "0.1.0"
__all__ = ["DataError", "Fit", "FitWarning", "LifeData", "fit", "read"]
