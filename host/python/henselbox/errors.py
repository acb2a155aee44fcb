"""Why there is no answer."""


class HenselboxError(Exception):
    """The base of every error that henselbox raises."""


class InputError(HenselboxError, ValueError):
    """The input or an option is not acceptable."""


class BlackBoxError(HenselboxError):
    """The black box misbehaved."""


class LimitError(HenselboxError):
    """A limit was reached."""


class UnverifiedError(HenselboxError):
    """No answer passed verification, after every retry."""
