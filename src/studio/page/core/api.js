// Calls to the server.

import { state, toast } from "./store.js";
import { sentence } from "./words.js";

/** A browser opens six connections to a server. Two are kept free, for the status and for Stop. */
const LANES = 4;
const URGENT = ["stop", "status"];

export class ApiError extends Error {
  /** @param {Problem} problem */
  constructor({ status, message, help }) {
    super(message);
    this.status = status;
    this.help = help;
  }
}

let ownToken = "";

/** Takes the token out of the address bar, and shares it with tabs left from an earlier launch. */
export function takeToken() {
  ownToken = new URLSearchParams(location.search).get("token") ?? "";
  if (ownToken && remember("token", ownToken)) {
    ownToken = "";
    history.replaceState(null, "", "/");
  }
}

/** @param {string} key @param {string} value @returns {boolean} whether the browser allows it */
export function remember(key, value) {
  try {
    localStorage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

/** @param {string} key */
export function recall(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

let inFlight = 0;
/** @type {((value?: unknown) => void)[]} */
const waiting = [];

/**
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {object} [request]
 * @param {{files?: BlobPart[], signal?: AbortSignal}} [extras]
 * @returns {Promise<Answers[Name]>}
 */
export async function call(name, request = {}, { files = [], signal } = {}) {
  const line = `${JSON.stringify(request)}\n`;
  if (URGENT.includes(name)) return send(name, line, signal);
  const body = files.length ? new Blob([line, ...files]) : line;
  if (body instanceof Blob && body.size > state.session.most_bytes) {
    const message = `the studio takes files of up to ${state.session.most_bytes >> 20} MB`;
    throw new ApiError({
      status: "error",
      message,
      help: "use the command line for a map this large",
    });
  }
  while (inFlight >= LANES) await new Promise((resolve) => waiting.push(resolve));
  inFlight += 1;
  try {
    return await send(name, body, signal);
  } finally {
    inFlight -= 1;
    waiting.shift()?.();
  }
}

/** @template T @param {string} name @param {BodyInit} body @param {AbortSignal} [signal] @returns {Promise<T>} */
async function send(name, body, signal) {
  const headers = { "X-Token": ownToken || (recall("token") ?? "") };
  let response, answer;
  try {
    response = await fetch(`/api/${name}`, { method: "POST", headers, body, signal });
    answer = await response.json();
  } catch {
    if (signal?.aborted)
      throw new ApiError({ status: "cancelled", message: "cancelled", help: "" });
    throw new ApiError({
      status: "offline",
      message: "the studio is not running",
      help: "start nxtpath studio again",
    });
  }
  if (!response.ok) throw new ApiError(answer);
  return answer;
}

/** @param {unknown} error @returns {Problem} */
export function problemOf(error) {
  return error instanceof ApiError ? error : { status: "error", message: String(error), help: "" };
}

/** @param {unknown} error */
export function complain(error) {
  toast(sentence(problemOf(error)), true);
}
