"""The page's side of an edit, without a browser."""

import asyncio

from keelwatch.config.commands import parse_command
from keelwatch.daemon.planner import Planner
from keelwatch.display.edits.editor import Editor
from keelwatch.display.edits.form import Folders


class Bridge:
    """A bench's watch, with its editor. `sent` has the commands that were entered."""

    def __init__(self, bench, folder=None, conditions="conditions"):
        self.bench, self.sent, self.opened = bench, [], 0
        folders = Folders([folder / conditions], [folder], [folder]) if folder else Folders()
        self._runner = asyncio.Runner()
        self.editor = Editor(lambda: bench.watch, self._send, folders, Planner(folders.passages))

    async def _send(self, data, origin):
        self.bench.watch.obey(self.bench.watch.time, parse_command(data))
        self.sent.append(data)
        return True

    def run(self, work):
        return self._runner.run(work)

    def close(self):
        self._runner.close()

    def open(self, form, **typed):
        self.opened += 1
        return OpenForm(self, form).type(**typed)


class OpenForm:
    def __init__(self, bridge, form):
        self._bridge, self.body = bridge, {"form": form, "id": str(bridge.opened), "changes": []}
        self.body["revision"] = self.ask()["revision"]

    def ask(self, **more):
        while True:
            self.reply = self._bridge.run(self._bridge.editor.answer(self.body | more, "test"))
            if not self.reply.get("reading"):
                return self.reply

    def type(self, row="", **typed):
        self.body["changes"] += [{"row": row, "field": k, "value": v} for k, v in typed.items()]
        if not self.ask()["overtaken"]:
            self.body["revision"] = self.reply["revision"]
        return self

    def go_on(self):
        self.body["revision"] = self.reply["revision"]
        return self.type()

    def apply(self):
        """Whether it was entered. What is confirmed is what the last answer showed."""
        shown = self.reply.get("effect", {}).get("foretold", [])
        return self.ask(apply=True, foretold=shown).get("done", False)

    def save(self, replace=False):
        return self._bridge.run(self._bridge.editor.save(self.body | {"replace": replace}))

    @property
    def refusal(self):
        return self.reply["refused"]["text"]

    @property
    def shown(self):
        return {field["key"]: field for field in self.reply["form"]["fields"]}


def trial_of(bench, *changes, saved_in=None):
    """The Loading view's result, for changes that are each a row, a field and a value."""
    bridge = Bridge(bench, saved_in, ".")
    form = bridge.open("condition")
    for row, field, value in changes:
        form.type(row, **{field: value})
    bridge.close()
    return form.reply["trial"]
