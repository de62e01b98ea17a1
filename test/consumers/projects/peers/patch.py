"""Shows what a patch, given as the argument, does while it is on and after it."""

import os
import sys
from types import SimpleNamespace
from unittest.mock import patch

api = SimpleNamespace(get=lambda name: "real", port=80)
error = Exception("error")
os.environ.pop("MODE", None)


def call(name):
    try:
        return api.get(name)
    except Exception as thrown:
        return thrown


def look():
    path = "path" if "PATH" in os.environ else "none"
    print(call("a"), call("a"), call("b"), api.port, os.environ.get("MODE", "none"), path)


with eval(sys.argv[1], {"patch": patch, "api": api, "error": error, "os": os}):
    look()
look()
