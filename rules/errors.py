"""What can go wrong in the rules library. Every message is fit to show to a user."""

from collections.abc import Mapping


class RulesError(Exception):
    """The base of every error that the library raises. Its message is fit to show to a user."""


class InputError(RulesError):
    """The facts or the file that were given cannot be used. The message names the cause."""


class PackError(RulesError):
    """A rule pack is invalid, or no version of it covers the date asked for."""


class EngineError(RulesError):
    """The engine failed or gave no usable answer. This is never a pass."""


class Refusal(RulesError):
    """A rule forbids the action.

    `rule` is the rule's id, `section` its part of the tariff, and `because` its explanation. `context` holds any
    further values that the caller attached.
    """

    def __init__(self, rule: str, section: str, because: str, context: Mapping[str, object] | None = None) -> None:
        super().__init__(f"{because} (rule {rule}, section {section})")
        self.rule = rule
        self.section = section
        self.because = because
        self.context = dict(context or {})


class RoleRefusal(Refusal):
    """A rule forbids the action to this person, whatever the state of the case."""
