"""Names for the array types that all packages pass around."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = Array | float
Integers = NDArray[np.int64]
