"""The `relwidgets` command. Each action imports what it needs, so that `--help` and `run` start at once."""

import argparse
import math
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from relwidgets._common.errors import ConvergenceError, InputError

from . import notebooks
from .console import say
from .serving.options import ServerOptions

__all__ = ["main"]

_INTERRUPTED = 130  # the shell's status for Ctrl-C


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {_one_line(message)} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    parser = _parser()
    args, unknown = parser.parse_known_args(argv)
    if unknown and args.command == "sheets":  # they may be part of the secret, so they are not repeated
        parser.error("sheets takes LESSON CLASS_LIST FOLDER, --secret and --column; quote a text with spaces")
    if unknown and args.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    given = {name: value for name, value in vars(args).items() if name in ServerOptions.__annotations__}
    if given and args.command not in (None, "serve"):
        parser.error(f"put the options after {args.command!r}, not before it")
    if args.command == "run" and args.target is not None and args.report is None:
        parser.error("--target is judged in the report; add --report OUT")
    try:
        if args.command == "run":
            from .report import report

            say(report(args.file, as_json=args.json, out=args.report, target=args.target))
        elif args.command == "copy":
            for path, written in notebooks.copy_to(args.folder).items():
                say(f"wrote {path}" if written else f"kept  {path} (it exists already)")
        elif args.command == "sheets":
            from .sheets import sheets

            say("\n".join(sheets(args.lesson, args.class_list, args.folder, args.secret or "", args.column)))
        elif args.command == "site":
            from .site.build import build_site
            from .site.runtime import runtime_in

            build_site(args.out, args.notebooks or notebooks.folder(), runtime_in(args.runtime, say), say)
        elif args.command == "lab":
            from .lab.start import start_lab

            start_lab(unknown)
        else:
            from .serving.server import serve

            serve(args.folder if args.command else notebooks.folder(), ServerOptions(**given))
    except (InputError, ConvergenceError, OSError) as error:
        say(f"relwidgets: {_one_line(str(error))}", sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="relwidgets",
        description="Interactive structural reliability. With no command, serves the gallery of lessons.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"relwidgets {version('relwidgets')}")
    _add_server_options(parser)
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")

    def command(name: str, summary: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, epilog=epilog, allow_abbrev=False)

    command(
        "lab",
        "start JupyterLab with the lessons in its launcher",
        "Further arguments, such as a folder, --port or --no-browser, go to JupyterLab.",
    )
    copy = command("copy", "write the notebooks into a folder for editing, overwriting nothing")
    copy.add_argument("folder", type=Path, metavar="FOLDER")
    serve = command("serve", "serve the notebooks in a folder as dashboards")
    serve.add_argument("folder", type=Path, metavar="FOLDER")
    _add_server_options(serve)
    run = command("run", "solve a problem file and print the checked result")
    run.add_argument("file", type=Path, metavar="FILE")
    run.add_argument("--json", action="store_true", help="print the result as JSON")
    run.add_argument("--report", type=Path, metavar="OUT", help="also write a report, as one HTML file")
    run.add_argument("--target", type=_beta, metavar="BETA", help="the target that the report judges by")
    site = command("site", "write the lessons as plain files that run in the browser, with no server")
    site.add_argument("out", type=Path, metavar="OUT")
    site.add_argument("--notebooks", type=Path, metavar="FOLDER", help="your own, in place of the lessons")
    site.add_argument("--runtime", type=Path, metavar="FOLDER", help="take the runtime from here, offline")
    sheets = command("sheets", "write a problem sheet for each student, with a key and worked solutions")
    sheets.add_argument("lesson", metavar="LESSON", help="a lesson's name, or your own .ipynb or .py file")
    sheets.add_argument("class_list", type=Path, metavar="CLASS_LIST", help="the names, as text, CSV or xlsx")
    sheets.add_argument("folder", type=Path, metavar="FOLDER")
    sheets.add_argument("--secret", type=_secret, metavar="TEXT", help="keeps students from making the key")
    sheets.add_argument(
        "--column",
        action="append",
        default=[],
        help="the column of names, by its heading or its number from 1; repeat it for first and last names",
    )
    return parser


def _add_server_options(parser: argparse.ArgumentParser) -> None:
    # Without defaults here, an option counts whether it stands before or after `serve`.
    group = parser.add_argument_group("serving", argument_default=argparse.SUPPRESS)
    group.add_argument("--port", type=_port, help="default: the first free one from 8866; 0 picks any")
    group.add_argument("--no-browser", dest="open_browser", action="store_false", help="open no browser")
    group.add_argument(
        "--host",
        nargs="?",
        const="0.0.0.0",
        type=_address,
        metavar="ADDRESS",
        help="serve others, with an access token, on this address (default: all of them)",
    )
    access = group.add_mutually_exclusive_group()
    access.add_argument("--token", type=_token, help="use this access token in place of a random one")
    access.add_argument(
        "--no-token", dest="token", action="store_const", const="", help="with --host, let everyone in"
    )
    group.add_argument(
        "--max-kernels",
        type=_count,
        metavar="N",
        help=f"how many pages may be open at once (default: {ServerOptions.max_kernels})",
    )
    group.add_argument(
        "--idle-minutes",
        type=_minutes,
        metavar="M",
        help=f"stop a page that nobody has touched for so long (default: {ServerOptions.idle_minutes:g})",
    )


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port; give a whole number from 0 to 65535")
    return int(text)


def _address(text: str) -> str:
    # An empty shell variable must not open the server to the whole network.
    if not text.strip():
        raise argparse.ArgumentTypeError("the address is empty; give one, such as 192.168.1.20")
    return text


def _token(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9._~-]{8,200}", text):
        raise argparse.ArgumentTypeError("a token is 8 to 200 Latin letters, digits or any of . _ ~ -")
    return text


def _secret(text: str) -> str:
    # An empty shell variable must not pass for a secret.
    if not text.strip():
        raise argparse.ArgumentTypeError("the secret is empty; give a few words that nobody can guess")
    return text


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a count; give a whole number from 1 up")
    return int(text)


def _minutes(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a time; give a positive number of minutes")


def _beta(text: str) -> float:
    with suppress(ValueError):
        if math.isfinite(float(text)):
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a reliability index; give a number such as 3.8")


def _one_line(text: str) -> str:
    return " ".join(text.split())
