"""The command line, called in this process."""

import io
import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from types import SimpleNamespace
from unittest.mock import patch

from keelwatch.cli.app import main


def keelwatch(*arguments):
    out, err, code = io.StringIO(), io.StringIO(), 0
    with patch.object(sys, "argv", ["keelwatch", *map(str, arguments)]):
        try:
            with redirect_stdout(out), redirect_stderr(err):
                main()
        except SystemExit as exit:
            code = exit.code
    return SimpleNamespace(code=code, out=out.getvalue(), err=err.getvalue())


def _not_strict(constant):
    raise AssertionError(f"{constant} is not strict JSON")


def answer(*arguments):
    result = keelwatch(*arguments, "--json")
    assert result.code == 0, result.err
    return json.loads(result.out, parse_constant=_not_strict)


def refusal(*arguments):
    result = keelwatch(*arguments)
    assert result.code == 2, result.out
    assert "Traceback" not in result.err
    return result.err


def findings(ship):
    result = keelwatch("check", ship, "--json")
    found = json.loads(result.out)["findings"]
    assert result.code == (2 if found else 0)
    return found
