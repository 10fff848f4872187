"""Time the package beside SciPy and other libraries: ``python -m tools.bench``."""

import os

# Set before NumPy loads: idle threads would otherwise count as processor time.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
