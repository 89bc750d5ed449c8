"""The command line's entry point. It imports nothing until it is ready for Ctrl-C."""

import sys

EXIT_INTERRUPTED = 130


def main() -> None:
    was_interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal was_interrupted
        was_interrupted = True
        raise KeyboardInterrupt

    try:
        import signal

        if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as it is in a background job
            signal.signal(signal.SIGINT, interrupt)
        # Being told to stop unwinds like Ctrl-C, so that nothing is left half done.
        signal.signal(signal.SIGTERM, interrupt)
        from tacbook.cli.running import run_command

        run_command()
    except KeyboardInterrupt:
        sys.exit(EXIT_INTERRUPTED)
    except Exception:
        if was_interrupted:  # a library that is loading may turn it into an error of its own
            sys.exit(EXIT_INTERRUPTED)
        raise
