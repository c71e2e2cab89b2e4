"""
What a pickle holds.

An object is stored as ``reopen(version, tag, packed, parts)``. ``packed`` is a pickle of its defining
data, with no cache, and ``parts`` are the stored objects among them. Only the name of this function, the
tags and the data are part of the format, so classes may move. Version 1 was ``restore(1, tag, data)``.
Where an earlier version holds other data under a tag, a :func:`loader_of` that tag reads them.

The data are unpacked on first use. Process pools unpickle in a helper thread, where PARI cannot run.
"""

from __future__ import annotations

import pickle
import weakref
from collections.abc import Callable
from html import escape
from inspect import isfunction
from io import BytesIO
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from sage.misc.persist import unpickle_global
from sage.rings.infinity import InfinityRing_class
from sage.structure.dynamic_class import dynamic_class
from sage.symbolic.assumptions import assume, assumptions, forget

from .aliases import Data
from .refusals import BadValue, on_main_thread
from .session import guarded

if TYPE_CHECKING:
    from unittest import TestCase

    class SageObject:
        """What we use of it. With Sage's own as a base, any attribute would pass."""

        def _tester(self, **options: object) -> TestCase: ...

else:
    from sage.structure.sage_object import SageObject

VERSION = 4
_CLASSES: dict[str, type[Stored]] = {}
_LOADERS: dict[tuple[str, int], Callable[[Data], Stored]] = {}
_Function = TypeVar("_Function", bound=Callable[..., object])


class _Packer(pickle.Pickler):
    """Leaves the stored objects out, so that those which are shared stay shared."""

    def __init__(self, data: Data) -> None:
        self.file = BytesIO()
        self.parts: list[Stored] = []
        super().__init__(self.file, protocol=4)
        self.dump(data)

    def persistent_id(self, item: object) -> int | None:
        if not isinstance(item, Stored):
            return None
        self.parts.append(item)
        return len(self.parts) - 1


def _dynamic_class(name: str, bases: tuple[type, ...], *rest: object) -> object:
    """Sage pickles an infinity with the category of its ring, which another version of Sage rejects."""
    return bases[0] if bases[0] is InfinityRing_class else dynamic_class(name, bases, *rest)


class _Unpacker(pickle.Unpickler):
    def __init__(self, packed: bytes, parts: list[Stored]) -> None:
        super().__init__(BytesIO(packed))
        self._parts = parts

    def persistent_load(self, index: int) -> Stored:
        return self._parts[index]._opened()

    def find_class(self, module: str, name: str) -> object:
        if (module, name) == ("sage.structure.dynamic_class", "dynamic_class"):
            return _dynamic_class
        # Sage's function knows where it has moved its classes.
        return unpickle_global(module, name)


class Stored(SageObject):
    """A class that is pickled under a tag, given as ``class C(Stored, tag="...")``."""

    _tag: ClassVar[str]

    def __init_subclass__(cls, tag: str = "") -> None:
        if tag:
            cls._tag = tag
            _CLASSES[tag] = cls

    def _stored(self) -> Data:
        """Return the defining data."""
        raise NotImplementedError

    @classmethod
    def _restored(cls, data: Data) -> Stored:
        """Undo :meth:`_stored`."""
        raise NotImplementedError

    def _opened(self) -> Stored:
        """Unpack the data of a loaded object. Until then, the attributes of its class would hide them."""
        state = vars(self)
        if "_unpack" in state:
            state.update(vars(state["_unpack"]()))
            del state["_unpack"]
        return self

    @guarded
    def __reduce__(self) -> tuple[object, ...]:
        packer = _Packer(self._opened()._stored())
        return reopen, (VERSION, self._tag, packer.file.getvalue(), packer.parts)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            if "_unpack" not in vars(self) or name.startswith("__"):
                return object.__getattribute__(self, name)
            return getattr(self._opened(), name)


_CALLED_BY_USERS = (
    "_repr_ _latex_ __eq__ __hash__ __len__ __iter__ __getitem__ __contains__ __call__".split()
)


class Result(Stored):
    """An object that users get. Besides being stored, it typesets itself in a notebook."""

    def __init_subclass__(cls, tag: str = "") -> None:
        super().__init_subclass__(tag)
        for name, member in list(vars(cls).items()):
            if isfunction(member) and (name in _CALLED_BY_USERS or not name.startswith("_")):
                setattr(cls, name, guarded(member))

    @property
    def _text(self) -> Any:
        """Both forms in which it is written, for a class that gives them together."""
        raise NotImplementedError

    @guarded
    def _repr_(self) -> str:
        return str(self._text.plain)

    @guarded
    def _latex_(self) -> str:
        return str(self._text.tex)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    def _rich_repr_(self, display_manager: Any, **options: object) -> object:
        """Do the same on Sage's own kernel, unless the user chose a form with ``%display``."""
        html = display_manager.types.OutputHtml
        if display_manager.preferences.text is None and html in display_manager.supported_output():
            return html(rf"<html>\(\displaystyle {escape(self._latex_(), quote=False)}\)</html>")
        return None


def method_of(cls: type) -> Callable[[_Function], _Function]:
    """Make a function a method, from a module that its class cannot import; never over another."""

    def attach(function: _Function) -> _Function:
        if not hasattr(cls, function.__name__):
            setattr(cls, function.__name__, guarded(function))
        return function

    return attach


def loader_of(tag: str, *versions: int) -> Callable[[Callable[[Data], Stored]], object]:
    """Register the function that makes an object from the data of these earlier versions."""
    return lambda load: _LOADERS.update({(tag, version): load for version in versions})


def _closed(version: int, tag: str, unpack: Callable[[], Data]) -> Stored:
    if version > VERSION:
        raise BadValue("this object was saved by a later release of sage_gasym; upgrade to load it")
    result = _CLASSES[tag].__new__(_CLASSES[tag])
    load = _LOADERS.get((tag, version), result._restored)
    vars(result)["_unpack"] = guarded(lambda: load(unpack()))
    return result


def reopen(version: int, tag: str, packed: bytes, parts: list[Stored]) -> Stored:
    """Return a stored object."""
    return _closed(version, tag, lambda: _Unpacker(packed, parts).load())


def __getattr__(name: str) -> Callable[[int, str, Data], Stored]:
    """
    Hand out ``restore``, and set Sage's assumptions aside for as long as the unpickler holds it.

    Version 1 has formulas in the user's own variable. They are built after ``restore`` is looked up
    and before it is called, and under ``assume(x > 0)`` Sage would build ``abs(x)`` as ``x``.
    """
    if name != "restore":
        raise AttributeError(name)

    def restore(version: int, tag: str, data: Data) -> Stored:
        item = _closed(version, tag, lambda: data)
        return item if isinstance(item, Result) else item._opened()

    if on_main_thread() and (held := assumptions()):
        forget(*held)
        weakref.finalize(restore, assume, *held).atexit = False
    return restore
