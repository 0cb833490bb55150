// Keeps the work in the browser's own database, so that a reload or a stopped server loses none.
// Each open tab holds the lock of a draft of its own, so that no tab writes over another's.

import { upgraded } from "./first-drafts.js";
import { sameItems, state, toast } from "./store.js";
import { holdsWork } from "./unsaved.js";

const STORE = "drafts-1";
const KEPT_UNDOS = 50;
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
function hasWork(draft) {
  // A file that has changed since is no work of this draft's.
  const { session } = state;
  const revision = session.file?.revision ?? null;
  return holdsWork({ ...draft, session, revision }) || draft.shelf.length + draft.sketch.length > 0;
}

/** The drafts of this map: those with unsaved work first, and then the latest. @param {IDBDatabase} database @param {string} map */
async function draftsOf(database, map) {
  const store = database.transaction(STORE).objectStore(STORE);
  const range = IDBKeyRange.bound(map, `${map}\u0001`);
  const [keys, values] = await Promise.all([
    finished(store.getAllKeys(range)),
    finished(store.getAll(range)),
  ]);
  const drafts = values.map((/** @type {Draft | FirstDraft} */ draft, index) => ({
    key: String(keys[index]),
    draft: draft.version ? draft : upgraded(draft),
  }));
  return drafts.sort(
    (a, b) => Number(hasWork(b.draft)) - Number(hasWork(a.draft)) || b.draft.time - a.draft.time,
  );
}

/** This tab's draft, and how many that no tab holds have unsaved work. @returns {Promise<{draft?: Draft, left: number, isReload?: boolean}>} */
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
    const draft = drafts.find(({ key }) => key === ownKey)?.draft;
    return { draft, left: left.length, isReload: ownKey === last };
  } catch {
    warn();
    return { left: 0 };
  }
}

export function keepDraft() {
  const { doc, saved, past, future, shelf, revision, bases, settings } = state;
  const { mode, tool, sketch, dropped, calibration, rig, session } = state;
  /** @type {Kept} */
  const parts = {
    ...{ doc, saved, past, future, shelf, revision, bases, settings },
    ...{ mode, tool, sketch, dropped, calibration, rig },
  };
  // A draft of a large map is slow to write, and a change of tool alone is not worth that.
  const key = [...Object.values({ ...parts, tool: null, sketch: String(sketch) }), session.launch];
  if (!database || state.dragging || sameItems(key, kept)) return;
  kept = key;
  /** @type {Draft} */
  const draft = {
    ...parts,
    past: past.slice(-KEPT_UNDOS),
    future: future.slice(-KEPT_UNDOS),
    version: 2,
    launch: session.launch,
    time: Date.now(),
  };
  const transaction = database.transaction(STORE, "readwrite");
  transaction.onabort = warn;
  transaction.objectStore(STORE).put(draft, ownKey);
  transaction.commit();
}
