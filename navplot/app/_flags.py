"""From the library's parameters to the options that stand for them, and naming the options that had no effect."""

from collections.abc import Iterable, Mapping

from navplot._core.diagnostics import Diagnostics, Kind, current_diagnostics
from navplot.app._declaring import Declared

# The parameters whose option is not simply their own name without its unit.
_FLAGS = {
    "bearings": "--bearing",
    "charts": "--chart",
    "durations": "--time",
    "every_leg": "--legs",
    "every_nm": "--every-nm",
    "heading": "--course",
    "marks": "--mark",
    "near": "--position",
    "parameters": "--param",
    "ranges_nm": "--range",
    "run": "--course and --speed",
    "runs_nm": "--run",
    "start": "--from",
    "steerable": "--great-circle",
}
_UNITS = ("_kn", "_nm", "_m")


def flag_for(parameter: str) -> str:
    """Return the flag that stands for a parameter of the library, as --drift does for `drift_kn`. A flag stays."""
    if parameter.startswith("--"):
        return parameter
    if parameter in _FLAGS:
        return _FLAGS[parameter]
    for unit in _UNITS:
        parameter = parameter.removesuffix(unit)
    return "--" + parameter.replace("_", "-")


def was_used(flag: str) -> bool:
    """Return whether any step of the work so far has depended on that option."""
    return flag in map(flag_for, current_diagnostics().used)


def name_unused_options(given: Iterable[Declared], values: Mapping[str, object], diagnostics: Diagnostics) -> None:
    """Add a note of each option that was given and had no effect. Those with the same reason share one.

    An option has none if it is empty. Nor has it if no step of the work used it, and there is a reason for that:
    either a step gave one, or the option declares one as its `if_unused`.
    """
    used = set(map(flag_for, diagnostics.used))
    reasons = {flag_for(parameter): reason for parameter, reason in diagnostics.unused.items()}
    flags_by_reason: dict[str, list[str]] = {}
    for declared in given:
        value = values[declared.field]
        last_value = value[-1] if isinstance(value, list) and value else value
        if last_value == "" and not declared.option.may_be_empty:
            reason = "nothing is given for it"
        elif declared.flag in used:
            continue
        else:
            reason = reasons.get(declared.flag, declared.option.if_unused)
        if reason:
            flags_by_reason.setdefault(reason, []).append(declared.flag)

    for reason, flags in flags_by_reason.items():
        verb = "has" if len(flags) == 1 else "have"
        diagnostics.add(Kind.NO_EFFECT, f"{' and '.join(flags)} {verb} no effect: {reason}")
