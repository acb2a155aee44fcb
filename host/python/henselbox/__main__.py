"""The `henselbox` command."""

import signal
import sys

from . import _native


def main() -> None:
    # The command handles Ctrl-C itself, unless the caller has it ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["henselbox", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
