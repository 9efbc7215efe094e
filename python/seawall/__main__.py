"""The `seawall` command, with the back ends that only Python has."""

import os
import signal
import sys

from seawall import _core, backends


def main() -> None:
    # As in the plain command, Ctrl-C ends the process unless a solve is there to catch it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    status = _core.run_command([b"seawall", *map(os.fsencode, sys.argv[1:])], backends.find)
    # A MIP solver that was stopped may still be at work on another thread.
    os._exit(status)


if __name__ == "__main__":
    main()
