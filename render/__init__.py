"""A canon as a picture, MIDI, a score or sound. The names below are the public interface."""

from .canon import Canon
from .saving import render
from .text import draw

__all__ = ["Canon", "draw", "render"]
