"""Recognizes the types of other libraries without importing them: a value of theirs exists only once they are imported."""

from __future__ import annotations

import importlib
import sys
from typing import Any


def is_series(value: object) -> bool:
    return _is_instance(value, "pandas", "Series")


def is_frame(value: object) -> bool:
    return _is_instance(value, "pandas", "DataFrame")


def is_index(value: object) -> bool:
    return _is_instance(value, "pandas", "Index")


def is_graph(value: object) -> bool:
    return _is_instance(value, "networkx", "Graph")


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def with_labels(value: Any) -> Any:
    """An array of xarray as a Series or a frame, since NumPy would drop its labels. Any other value stays as it is."""
    if _is_instance(value, "xarray", "DataArray") and value.ndim in (1, 2):
        return value.to_pandas()
    return value


def pandas() -> Any:
    try:
        return importlib.import_module("pandas")
    except ImportError:
        raise ImportError("frame() needs pandas. Install it, or use the arrays and lists, which need only NumPy.") from None


def _is_instance(value: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)
