// An edit: what the officer has changed, in order, and the revision of the entry that they saw.
// Every form, table and trial is one. It asks the service what would come of it, again and again
// while it is open, and nothing but `close` throws it away.

import { post } from "./link.js";
import { redraw } from "./screen.js";
import { askForToken } from "./token.js";

const PAUSE_MS = 250; // in typing
const FOLLOW_MS = 1000;
const PATIENCE_MS = [5000, 10000, 30000]; // by the number of tries that have gone unanswered
const APPLYING_MS = 30000; // after which it must be applied again, by someone who is there

export const newId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
const isCell = ({ field }) => !["add", "load", "transfer", "ballast"].includes(field);
const same = (one, other) => one.field === other.field && (one.row ?? "") === (other.row ?? "");

export class Edit {
  reply = null; // the last that came, which may be about earlier changes
  trouble = ""; // why there is no answer
  applying = null;
  #id = newId();
  #turn = 0;
  #answered = -1;
  #earlier = [];
  #timer;
  #done;
  #asking = false;
  #missed = 0;
  #closed = false;

  // `given` say what it is about, and are not the officer's typing.
  constructor({
    form,
    given = [],
    changes = [],
    revision = null,
    previewed = true,
    follows = true,
  }) {
    Object.assign(this, { form, given, changes, revision, previewed, follows });
    if (follows) this.#soon(0);
  }

  // Enough to make it again after the page is reloaded.
  toJSON() {
    const { form, given, changes, revision, previewed, follows } = this;
    return { form, given, changes, revision, previewed, follows };
  }

  // The answer, only while it is about these very changes and is being kept up to date.
  get answer() {
    return this.#answered === this.#turn && !this.trouble ? this.reply : null;
  }

  get overtaken() {
    return this.reply?.overtaken ?? [];
  }

  get canApply() {
    const { answer } = this;
    return Boolean(answer && !answer.refused && !answer.reading && !answer.overtaken.length);
  }

  get canUndo() {
    return this.#earlier.length > 0;
  }

  get all() {
    return [...this.given, ...this.changes];
  }

  typed(field, row) {
    return this.all.findLast((change) => same(change, { field, row }))?.value;
  }

  // Typing into a cell again replaces what was typed there, back to the last step of another kind.
  change(change) {
    const last = this.changes.at(-1);
    const from = this.changes.findLastIndex((each) => !isCell(each));
    const stays = (each, at) => at <= from || !same(each, change);
    if (!(last && isCell(change) && same(last, change))) this.#earlier.push(this.changes);
    this.#become([...this.changes.filter(stays), change], isCell(change) ? PAUSE_MS : 0);
  }

  startFrom(...changes) {
    this.#earlier.push(this.changes);
    this.#become(changes, 0);
  }

  leaveOut(step) {
    this.#earlier.push(this.changes);
    this.#become(this.changes.toSpliced(step - this.given.length, 1), 0);
  }

  undo() {
    this.#become(this.#earlier.pop() ?? this.changes, 0);
  }

  // The officer has read what was changed elsewhere.
  goOn() {
    [this.revision, this.reply] = [this.reply.revision, { ...this.reply, overtaken: [] }];
    this.#become(this.changes, 0);
  }

  preview(previewed) {
    Object.assign(this, { previewed, follows: true });
    if (this.applying) this.applying.until = performance.now() + APPLYING_MS;
    else this.#turn += 1;
    this.#soon(0);
  }

  // After a file has been sent, what was read before no longer counts.
  readAgain() {
    this.#id = newId();
    this.#become(this.changes, 0);
  }

  apply(done) {
    const { previewed } = this;
    const until = previewed ? performance.now() + APPLYING_MS : Infinity;
    this.applying = { foretold: this.answer?.effect?.foretold ?? [], previewed, until };
    this.#done = done; // the answer may come after the tries have ended
    this.#soon(0);
  }

  close() {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  #become(changes, wait) {
    this.changes = changes;
    this.#turn += 1;
    this.#soon(wait);
  }

  #soon(wait) {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => this.#ask(), wait);
  }

  async #ask() {
    if (this.#asking) return;
    if (this.applying?.until < performance.now()) this.applying = null;
    const [turn, applying, sent, began] = [this.#turn, this.applying, this.changes, Date.now()];
    const { form, revision, all: changes } = this;
    const { foretold, previewed } = applying ?? this;
    const body = { form, id: this.#id, turn, changes, revision, previewed, foretold };
    this.#asking = true;
    const patience = PATIENCE_MS[this.#missed] ?? PATIENCE_MS.at(-1);
    const reply = await post("/api/edit", { ...body, apply: Boolean(applying) }, patience);
    this.#asking = false;
    if (this.#closed) return;
    this.#missed = reply.unanswered && Date.now() - began >= patience ? this.#missed + 1 : 0;
    this.trouble = reply.ok ? "" : reply.error;
    if (reply.needsToken) askForToken(() => this.#soon(0));
    else if (reply.unanswered) this.trouble = "There is no answer. It is being tried again.";
    else if (reply.done) this.#entered(reply, sent);
    else this.#take(reply, turn, applying);
    const due = turn !== this.#turn || (this.applying && !applying);
    // A slow answer is asked for less often, so that no screen keeps the service busy.
    const rest = reply.ok ? Math.max(FOLLOW_MS, 2 * (Date.now() - began)) : FOLLOW_MS;
    if (!reply.needsToken && (this.follows || this.applying))
      this.#soon(due && reply.ok ? 0 : rest);
    redraw();
  }

  #take(reply, turn, applying) {
    if (applying && turn === this.#turn && !reply.reading) this.applying = null;
    if (!reply.ok) return;
    const lookAgain = reply.look_again || (this.reply?.look_again && this.#answered === turn);
    [this.reply, this.#answered] = [{ ...reply, look_again: lookAgain }, turn];
    if (!reply.overtaken.length) this.revision = reply.revision;
  }

  // Whatever was typed while the answer was on its way is still to be entered.
  #entered(reply, sent) {
    this.changes = this.changes.filter((change) => !sent.includes(change));
    [this.revision, this.#earlier] = [reply.revision, []];
    this.#turn += 1;
    if (this.reply) this.reply = { ...this.reply, overtaken: [], refused: null };
    if (!this.changes.length) this.applying = null;
    this.#done?.(reply);
  }
}
