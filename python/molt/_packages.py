"""pandas, NumPy and NetworkX, which are imported only by the calls that need them."""

import importlib
import sys
from typing import Any

from ._errors import MissingPackageError


def is_instance(value: object, package: str, kind: str) -> bool:
    """Return whether it is of that package's class, without importing the package."""
    module = sys.modules.get(package)
    return module is not None and isinstance(value, getattr(module, kind))


def require(package: str, purpose: str) -> Any:
    """Import a package that only some calls need."""
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        message = f"{purpose} needs the package {package}, which is not installed"
        raise MissingPackageError(message, name=package) from None
