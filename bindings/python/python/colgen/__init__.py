"""Vehicle routes and bus drivers' duties by column generation, with a proven bound."""

from ._native import VERSION as __version__
from .errors import Fault, InputError, Question
from .instance import Instance, Verdict
from .model import Model
from .pricing import Network
from .racing import race
from .reading import read
from .result import Result
from .solving import Progress, solve

__all__ = [
    "Fault",
    "InputError",
    "Instance",
    "Model",
    "Network",
    "Progress",
    "Question",
    "Result",
    "Verdict",
    "__version__",
    "race",
    "read",
    "solve",
]
