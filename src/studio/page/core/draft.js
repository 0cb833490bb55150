// Keeps the work in the browser's own database, so that a reload or a stopped server loses none.
// Each open tab holds the lock of a draft of its own, so that no tab writes over another's.

import { differs, upgraded } from "./model.js";
import { sameItems, state, toast } from "./store.js";

const STORE = "drafts-1";
const KEPT_UNDOS = 20;
/** A page that is reloaded may take this long to let go of its lock. */
const HANDOVER_MS = 700;

/** @type {IDBDatabase | null} */
let database = null;
/** @type {unknown[] | null} */
let kept = null;
let ownKey = "";

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function finished(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function warn() {
  database = null;
  toast("This browser keeps no draft, so save before you close or reload the page.", true);
}

export function keepsDrafts() {
  return database !== null;
}

/** Holds a draft's lock until the page ends, if it gets it. @param {string} key @param {LockOptions} options @returns {Promise<boolean>} */
function claim(key, options) {
  return new Promise((resolve) => {
    navigator.locks
      .request(`draft ${key}`, options, (lock) => {
        resolve(lock !== null);
        return lock && new Promise(() => {});
      })
      .catch(() => resolve(false));
  });
}

/** @param {Draft} draft */
function hasWork({ doc, saved, settings }) {
  return differs(doc, saved) || Boolean(settings.edited);
}

/** The drafts of this map: those with unsaved work first, and then the latest. @param {IDBDatabase} database @param {string} map */
async function draftsOf(database, map) {
  const store = database.transaction(STORE).objectStore(STORE);
  const range = IDBKeyRange.bound(map, `${map}\u0001`);
  const [keys, values] = await Promise.all([
    finished(store.getAllKeys(range)),
    finished(store.getAll(range)),
  ]);
  const drafts = values.map((/** @type {Draft} */ draft, index) => ({
    key: String(keys[index]),
    draft: {
      ...draft,
      doc: upgraded(draft.doc),
      saved: upgraded(draft.saved),
      past: draft.past.map(upgraded),
    },
  }));
  return drafts.sort(
    (a, b) =>
      Number(hasWork(b.draft)) - Number(hasWork(a.draft)) ||
      (b.draft.time ?? 0) - (a.draft.time ?? 0),
  );
}

/** This tab's draft, and how many that no tab holds have unsaved work. @returns {Promise<{draft?: Draft, left: number}>} */
export async function loadDraft() {
  try {
    const opening = indexedDB.open("nxtpath", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    database = await finished(opening);
    const map = state.session.file?.key ?? "";
    const last = sessionStorage.getItem(`draft ${map}`);
    let key =
      last !== null && (await claim(last, { signal: AbortSignal.timeout(HANDOVER_MS) }))
        ? last
        : null;
    const drafts = await draftsOf(database, map);
    for (const candidate of [...drafts.map(({ key }) => key), `${map}\u0000${Math.random()}`])
      key ??= (await claim(candidate, { ifAvailable: true })) ? candidate : null;
    ownKey = key ?? "";
    sessionStorage.setItem(`draft ${map}`, ownKey);
    const held = (await navigator.locks.query()).held?.map(({ name }) => name);
    const left = drafts.filter(
      ({ key, draft }) => hasWork(draft) && !held?.includes(`draft ${key}`),
    );
    return { draft: drafts.find(({ key }) => key === ownKey)?.draft, left: left.length };
  } catch {
    warn();
    return { left: 0 };
  }
}

export function keepDraft() {
  const { doc, saved, past, revision, settings, mode } = state;
  const parts = [doc, saved, revision, settings, mode];
  if (!database || state.dragging || sameItems(parts, kept)) return;
  kept = parts;
  /** @type {Draft} */
  const draft = {
    doc,
    saved,
    past: past.slice(-KEPT_UNDOS),
    revision,
    settings,
    mode,
    time: Date.now(),
  };
  const transaction = database.transaction(STORE, "readwrite");
  transaction.onabort = warn;
  transaction.objectStore(STORE).put(draft, ownKey);
  transaction.commit();
}
