"""
What a pickle holds.

Every object is stored as ``restore(version, tag, data)``, where ``data`` defines it and holds no
cache. Only the name of this function, the tags and the data are part of the format, so classes may
move. A release that changes the data of a tag raises ``VERSION`` and converts the old data here.
"""

from __future__ import annotations

from html import escape
from typing import Any, ClassVar

from sage.structure.sage_object import SageObject

VERSION = 1
_CLASSES: dict[str, type[Stored]] = {}


class Stored(SageObject):
    """A class that is pickled under a tag, given as ``class C(Stored, tag="...")``."""

    _tag: ClassVar[str]

    def __init_subclass__(cls, tag: str = "") -> None:
        if tag:
            cls._tag = tag
            _CLASSES[tag] = cls

    def _stored(self) -> Any:
        """Return the defining data."""
        raise NotImplementedError

    @classmethod
    def _restored(cls, data: Any) -> Any:
        """Undo :meth:`_stored`."""
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (VERSION, self._tag, self._stored())


class Result(Stored):
    """An object that users get. Besides being stored, it typesets itself in a notebook."""

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Do the same on Sage's own kernel, unless the user chose a form with ``%display``."""
        html = display_manager.types.OutputHtml
        if display_manager.preferences.text is None and html in display_manager.supported_output():
            return html(rf"<html>\(\displaystyle {escape(self._latex_(), quote=False)}\)</html>")
        return None


def restore(version: int, tag: str, data: Any) -> Any:
    """Rebuild a stored object."""
    if version > VERSION:
        raise ValueError(
            "this object was saved by a later release of sage_gasym; upgrade to load it"
        )
    return _CLASSES[tag]._restored(data)
