"""The conventions of scikit-learn, without the second that it takes to import."""

import inspect
from typing import Any, Self

import numpy as np


class Estimator:
    """An object whose constructor's arguments are its parameters."""

    def _keep(self, arguments: dict[str, Any]) -> None:
        """Stores a constructor's arguments, given its ``locals()``."""
        vars(self).update({k: v for k, v in arguments.items() if k not in ("self", "__class__")})

    @classmethod
    def _defaults(cls) -> dict[str, Any]:
        return {name: one.default for name, one in inspect.signature(cls).parameters.items()}

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Returns the constructor's arguments."""
        return {name: getattr(self, name) for name in sorted(self._defaults())}

    def set_params(self, **params: Any) -> Self:
        """Changes some of the constructor's arguments."""
        known = sorted(self._defaults())
        for name in params.keys() - known:
            raise ValueError(f"{type(self).__name__} has no parameter {name!r}; it has {known}")
        for name, value in params.items():
            setattr(self, name, value)
        return self

    def __repr__(self) -> str:
        defaults = self._defaults()
        changed = [
            f"{name}={value!r}"
            for name, value in self.get_params().items()
            if repr(value) != repr(defaults[name])
        ]
        return f"{type(self).__name__}({', '.join(changed)})"

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import Tags, TargetTags

        return Tags(estimator_type=None, target_tags=TargetTags(required=False))


def generator(seed: Any) -> np.random.RandomState:
    """Returns the generator that a ``random_state`` stands for."""
    if seed is None or seed is np.random:
        return np.random.mtrand._rand
    if isinstance(seed, int | np.integer):
        return np.random.RandomState(seed)
    if isinstance(seed, np.random.RandomState):
        return seed
    raise ValueError(f"random_state is None, a whole number or a RandomState, not {seed!r}")
