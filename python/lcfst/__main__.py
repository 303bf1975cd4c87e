"""The `lcfst` command, which `python -m lcfst` runs too."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on the process's arguments, and gives its exit status."""
    # Ctrl-C is to end the process at once, even while it waits for input.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["lcfst", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
