"""Engines' readings. Each engine is a device of its own, whose name says which engine it is."""

from ...config.engines import in_mapping
from ...config.links import Calibrated
from .readings import Message, Readings, scaled


def engine_message(device: str, sender: str, name: str, readings: Readings) -> Message:
    return f"{device} ({name})".strip(), f"{sender} ({name})".strip(), readings


def mapped_message(device: str, sender: str, rule: Calibrated, raw: float | None) -> Message:
    return engine_message(device, sender, in_mapping(rule.engine), [scaled(rule, raw)])


def engine_name_in(sender: str) -> str:
    return sender.rpartition("(")[2][:-1]
