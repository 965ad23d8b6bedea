"""Work that is done in a process of its own, so that the watch never waits for it."""

import asyncio
import os
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..config.errors import InputError


@dataclass(frozen=True)
class Child:
    """`module` reads a job, and prints its answer. The rest is for the error if it does not."""

    module: str
    patience: float  # s
    place: str
    doing: str  # as in "reading it took too long"
    done: str  # as in "it could not be read"
    remedy: str

    async def answer(self, job: bytes) -> bytes:
        pipe = asyncio.subprocess.PIPE
        try:
            process = await asyncio.create_subprocess_exec(
                sys.executable, "-P", "-m", self.module, stdin=pipe, stdout=pipe, stderr=pipe
            )
        except OSError as error:
            raise self._error(f"it cannot be {self.done} now ({error.strerror})") from None
        try:
            async with asyncio.timeout(self.patience):
                out, said = await process.communicate(job)
        except TimeoutError:
            raise self._error(f"{self.doing} it took over {self.patience:g} s") from None
        finally:
            if process.returncode is None:
                process.kill()
                await process.wait()
        if process.returncode:
            last = said.decode(errors="replace").strip().rpartition("\n")[2][:200]
            raise self._error(f"it could not be {self.done} ({last or 'out of memory?'})")
        return out

    def _error(self, problem: str) -> InputError:
        return InputError(self.place, problem, self.remedy)


def give_way(niceness: int = 0) -> None:
    """Called by a child: if memory runs out, the kernel is to end it and not the watch."""
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
    if hasattr(os, "nice"):
        os.nice(niceness)
