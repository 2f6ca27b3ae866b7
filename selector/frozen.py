"""Frozen dataclasses that are quick to define and to fill.

`dataclass` compiles six methods for each class, which would be a sixth of a cold quote's time. Here only
`__init__` is compiled, when it is first called, and it sets all the fields in one step.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
from typing import Any, Generic, Self, TypeVar, dataclass_transform, overload

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """As `@dataclass(frozen=True)`.

    >>> @frozen
    ... class Seat:
    ...     diameter_mm: float
    ...     fit: str = "k6"
    >>> Seat(20), Seat(20) == Seat(20, "k6"), Seat(20) == Seat(25), len({Seat(20), Seat(20)})
    (Seat(diameter_mm=20, fit='k6'), True, False, 1)
    """
    made: Any = unique(cls)
    compared = attrgetter("__class__.__name__", *(each.name for each in fields(made) if each.compare))

    def equal(self: T, other: object) -> Any:
        return compared(self) == compared(other) if type(other) is type(self) else NotImplemented

    made.__eq__, made.__hash__ = equal, lambda self: hash(compared(self))
    return cls


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def unique(cls: type[T]) -> type[T]:
    """As `@dataclass(frozen=True, eq=False)`: each instance equals only itself."""
    cls.__doc__ = cls.__doc__ or cls.__name__
    made: Any = dataclass(init=False, eq=False, repr=False)(cls)
    made.__init__, made.__repr__ = _Initialiser(made), _shown
    made.__setattr__ = made.__delattr__ = _refuse
    return cls


class once(Generic[T]):
    """As `functools.cached_property`, without the lock that it takes in Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> Self | T:
        if instance is None:
            return self
        value = instance.__dict__[self._compute.__name__] = self._compute(instance)
        return value


class _Initialiser:
    """Stands for `__init__` until that is looked up."""

    def __init__(self, cls: Any) -> None:
        self._cls = cls

    def __get__(self, instance: object, owner: type) -> Any:
        cls, parameters, values = self._cls, [], []
        scope: dict[str, Any] = {"_set": object.__setattr__, "_MISSING": MISSING, "__name__": cls.__module__}
        for each in fields(cls):
            name = value = each.name
            scope[f"_{name}"] = each.default
            if each.default_factory is not MISSING:
                scope[f"_new_{name}"] = each.default_factory
                value = f"_new_{name}() if {name} is _MISSING else {name}"
            required = each.default is MISSING and each.default_factory is MISSING
            parameters.append(name if required else f"{name}=_{name}")
            values.append(f"{name!r}: {value}")
        body = f"_set(self, '__dict__', {{{', '.join(values)}}})"
        body += "; self.__post_init__()" if hasattr(cls, "__post_init__") else ""
        exec(f"def __init__(self, {', '.join(parameters)}): {body}", scope)
        made = cls.__init__ = scope["__init__"]
        made.__qualname__ = f"{cls.__qualname__}.__init__"
        made.__annotations__ = {each.name: each.type for each in fields(cls)}
        return made.__get__(instance, owner)


def _refuse(self: object, name: str, *_: object) -> None:
    raise FrozenInstanceError(f"cannot change the field {name!r}")


def _shown(self: Any) -> str:
    values = ", ".join(f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({values})"
