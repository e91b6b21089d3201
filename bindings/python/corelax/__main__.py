"""The `corelax` command."""

import signal
import sys

from . import _native


def main() -> None:
    # The program answers Ctrl-C by itself where it has a model to print, and otherwise dies of it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.run_program(["corelax", *sys.argv[1:]])


if __name__ == "__main__":
    main()
