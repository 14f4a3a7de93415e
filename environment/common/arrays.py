"""Names for the array types that all packages pass around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Values = Array | float
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
