"""Print this interpreter's path and its libraries' versions, as JSON."""

import importlib
import json
import platform
import sys


def version(library: str) -> str:
    try:
        return str(importlib.import_module(library).__version__)
    except ImportError:
        return ""


if __name__ == "__main__":
    libraries = ("networkx", "scipy", "igraph")
    found: dict[str, str] = {library: version(library) for library in libraries}
    print(json.dumps({"path": sys.executable, "python": platform.python_version(), **found}))
