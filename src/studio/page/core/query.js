// An answer from the server that follows the state it depends on.

import { problemOf } from "./api.js";
import { sameItems, update } from "./store.js";

/** A request that is out of date may finish within this time, so that a drag shows answers. */
const PATIENCE_MS = 1500;
/** A request that takes longer is shown, with a button to cancel it. */
const SLOW_MS = 400;
const POLL_MS = 20;

/**
 * At most one request is under way, and the next is for the latest state.
 * @template T
 */
export class Query {
  /** @type {T | null} */
  value = null;
  /** @type {Problem | null} */
  error = null;
  slow = false;
  /** @type {unknown[] | null} */
  #wanted = null;
  /** @type {unknown[] | null} */
  #answered = null;
  /** @type {((signal: AbortSignal) => Promise<T>) | null} */
  #ask = null;
  /** @type {{controller: AbortController, since: number} | null} */
  #request = null;
  #timer = 0;

  /** @param {string} activity what it is doing, in words @param {number} [delay] ms of calm to wait for */
  constructor(activity, delay = 0) {
    this.activity = activity;
    this.delay = delay;
  }

  /** Whether the value or the error is for the state as it is now. */
  get fresh() {
    return this.#wanted === this.#answered;
  }

  /**
   * @param {unknown[] | null} key all that the answer depends on; null for no answer
   * @param {(signal: AbortSignal) => Promise<T>} ask
   */
  want(key, ask) {
    if (sameItems(key, this.#wanted)) return;
    [this.#wanted, this.#ask] = [key, ask];
    clearTimeout(this.#timer);
    if (!key) {
      this.#request?.controller.abort();
      [this.value, this.error, this.#answered] = [null, null, null];
    } else if (this.#request) {
      const { controller, since } = this.#request;
      this.#timer = setTimeout(() => controller.abort(), since + PATIENCE_MS - performance.now());
    } else {
      this.#schedule();
    }
  }

  /** Settles once the value or the error is for the state as it is then. */
  async settled() {
    // The listeners, which ask for what is new, run before this goes on.
    await Promise.resolve();
    while (!this.fresh) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }

  cancel() {
    this.#request?.controller.abort();
  }

  /** Asks again. */
  retry() {
    const [key, ask] = [this.#wanted, this.#ask];
    if (key && ask) {
      this.#wanted = [];
      this.want([...key], ask);
      update();
    }
  }

  #schedule() {
    clearTimeout(this.#timer);
    if (this.delay) this.#timer = setTimeout(() => this.#run(), this.delay);
    else this.#run();
  }

  async #run() {
    const [key, ask, controller] = [this.#wanted, this.#ask, new AbortController()];
    if (!key || !ask) return;
    this.#request = { controller, since: performance.now() };
    const notice = setTimeout(() => {
      this.slow = true;
      update();
    }, SLOW_MS);
    try {
      const value = await ask(controller.signal);
      if (this.#wanted) [this.value, this.error] = [value, null];
    } catch (error) {
      if (key === this.#wanted) [this.value, this.error] = [null, problemOf(error)];
    }
    clearTimeout(notice);
    [this.#request, this.slow, this.#answered] = [null, false, this.#wanted && key];
    if (!this.fresh) this.#schedule();
    update();
  }
}
