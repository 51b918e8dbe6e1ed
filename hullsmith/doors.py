"""Modules that are slow to load, standing in under their own names until they are first used."""

from importlib import import_module
from typing import Any


class Door:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self._module), name)


def doors(package: str, *modules: str) -> list[Door]:
    return [Door(f"{package}.{module}") for module in modules]
