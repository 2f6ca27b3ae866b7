"""Frozen values behave as the standard library's do."""

import dataclasses
import inspect

import pytest

from selector.frozen import frozen, once, unique


@frozen
class Seat:
    diameter_mm: float
    keys: list = dataclasses.field(default_factory=list)

    def __post_init__(self):
        if self.diameter_mm <= 0:
            raise ValueError(self.diameter_mm)

    @once
    def radius_mm(self):
        return [self.diameter_mm / 2]


@frozen
class Journal(Seat):
    fit: str = "k6"


@unique
class Shaft:
    name: str


def test_fields_cannot_change():
    with pytest.raises(dataclasses.FrozenInstanceError):
        Seat(20).diameter_mm = 25
    with pytest.raises(dataclasses.FrozenInstanceError):
        del Shaft("input").name


def test_defaults_checks_and_inherited_fields():
    assert list(inspect.signature(Journal).parameters) == ["diameter_mm", "keys", "fit"]
    assert Journal(20).keys == [] and Journal(20).keys is not Journal(20).keys
    assert dataclasses.replace(Journal(20), fit="m6") == Journal(20, [], "m6") != Seat(20)
    with pytest.raises(ValueError, match="-1"):
        Journal(-1)


def test_a_computed_value_is_kept_but_not_compared():
    seat = Seat(20)
    assert seat.radius_mm is seat.radius_mm
    assert seat == Seat(20) and dataclasses.replace(seat, diameter_mm=30).radius_mm == [15]


def test_a_unique_value_equals_only_itself():
    shaft = Shaft("input")
    assert len({shaft, shaft, Shaft("input")}) == 2
