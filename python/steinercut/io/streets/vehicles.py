"""The profile that the options ask for, with the vehicle's size and what it avoids."""

from dataclasses import replace
from typing import Any

from ...base.errors import InputError, shown, suggestion
from ...problems.fields import number
from ..options import AVOIDABLE, listed
from .profiles import BY_NAME, Profile
from .sizes import LIMIT_KEYS

_SIZE_OPTIONS = {f"vehicle_{measure}": measure for measure in LIMIT_KEYS}
PROFILE_OPTIONS = frozenset({"profile", "avoid", *_SIZE_OPTIONS})
# Up to this weight, signs for heavy goods vehicles do not apply.
_LIGHT_TONNES = 3.5
# In metres and tonnes. More than this was given in another unit.
_MOST = {"height": 10, "width": 10, "length": 100, "weight": 500}


def chosen_profile(options: dict[str, Any]) -> Profile:
    """Takes the options that it uses out of `options`."""
    profile = BY_NAME[options.pop("profile", "drive")]
    avoided = listed(options.pop("avoid", None))
    for kind in avoided:
        if kind not in AVOIDABLE:
            raise InputError(f"cannot avoid {shown(kind)}; {suggestion(kind, AVOIDABLE)}")
    given = {
        measure: _checked(options.pop(name), measure)
        for name, measure in _SIZE_OPTIONS.items()
        if name in options
    }
    if given and not profile.has_motor:
        raise InputError(f"a vehicle's size needs the profile drive or truck, not {profile.name}")
    if not (given or avoided):
        return profile
    size = replace(profile.size, **given)
    is_light = profile.name == "truck" and (size.weight or 0) <= _LIGHT_TONNES
    modes = ("goods", *profile.modes[1:]) if is_light else profile.modes
    return replace(profile, modes=modes, size=size, avoided=frozenset(avoided))


def _checked(given: Any, measure: str) -> float:
    amount = number(given, f"vehicle's {measure}", ())
    if not 0 < amount <= _MOST[measure]:
        unit = "tonnes" if measure == "weight" else "metres"
        cause = f"the vehicle's {measure} is in {unit}, above 0 and at most {_MOST[measure]}"
        raise InputError(f"{cause}, not {shown(given)}")
    return amount
