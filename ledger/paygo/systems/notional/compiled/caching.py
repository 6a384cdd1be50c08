"""Keeping the compiled loop on disk, and loading it without starting numba's compiler.

Before numba looks in its cache, it imports all that it knows how to compile, and SciPy's linear
algebra too. That is an eighth of a run of 10,000 paths. The loop creates no arrays and calls no
library, so it needs none of it. If the loop is not on disk, the compiler still prepares itself.
"""

from typing import Any

import numba

# The short cut uses numba's private methods, so only versions that it was tested with take it.
LAST_TESTED_NUMBA = (0, 68)


def keep_on_disk(loop: Any) -> None:
    loop.enable_caching()
    if numba.version_info.short > LAST_TESTED_NUMBA:
        return
    cache = loop._cache

    def load_overload(signature: Any, context: Any) -> Any:
        with cache._guard_against_spurious_io_errors():
            return cache._load_overload(signature, context)

    cache.load_overload = load_overload
