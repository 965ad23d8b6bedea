"""Coverage-guided fuzzing of our own parsers: `make fuzz`. What it finds goes in test_fuzzed.py."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["keelwatch"]):
    from rig.parsers import TARGETS

if __name__ == "__main__":
    parse, seeds = TARGETS[sys.argv[1]]
    folder, corpus = Path(tempfile.mkdtemp()), Path(tempfile.mkdtemp())
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_text(seed)
    options = [
        sys.argv[0],
        str(corpus),
        "-seed=1",
        "-timeout=10",
        f"-artifact_prefix={folder}/",
        *sys.argv[2:],
    ]
    atheris.Setup(options, lambda data: parse(data, folder))
    atheris.Fuzz()
