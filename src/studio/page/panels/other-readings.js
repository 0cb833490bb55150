// When a drawing gives no route: the other readings of its file that give one.

import { plan, readings, room } from "../core/answers.js";
import { call } from "../core/api.js";
import { h } from "../core/dom.js";
import { readMap } from "../core/model.js";
import { sources } from "../core/reading.js";
import { edit, state, update } from "../core/store.js";
import { capital, distance } from "../core/words.js";
import { button, hint, problemNotice } from "./controls.js";

/** @type {Record<string, string>} */
const WORDS = {
  "--ignore": "leave out",
  "--floor": "take as floor",
  "--invert": "take light for walls",
  "--threshold": "set the threshold to",
  "--specks": "drop specks of up to this many pixels:",
  "--open": "open a door at",
};

/** None once a shape is changed by hand, which another reading would lose. */
function source() {
  const { doc, saved, session } = state;
  const isGiven = doc.linked && doc.shapes === saved.shapes && !/\.json$/i.test(doc.name);
  return (
    sources.get(doc.shapes) ?? (isGiven && session.file?.key !== doc.name ? { files: [] } : null)
  );
}

/** @param {OtherReading} remedy @param {{files: File[], request?: object}} from */
function offer({ flags, length, map, unread }, from) {
  const take = () => {
    const { shapes } = readMap(map, "");
    sources.set(shapes, from);
    edit({ shapes, unread });
  };
  const words = flags.map((flag) => (flag in WORDS ? `, ${WORDS[flag]}` : ` ${flag}`)).join("");
  const change = flags.length ? words.slice(2) : "let the trip's points choose the reading";
  const unlessWall = flags.length ? "that is no wall" : "they are all on the floor";
  const proviso = flags.includes("--open") ? "there is a door at that place" : unlessWall;
  return [
    h("p", {}, `${capital(change)}: a route of ${distance(length)}, if ${proviso}.`),
    button("Read it so", take),
  ];
}

export function otherReadings() {
  const [from, refused, { start, stops, patrol }] = [source(), plan.value, state.doc.trip];
  if (!from || !start || patrol || state.onward || !plan.fresh) return null;
  const found = readings.value?.refused === refused ? readings.value.remedies : null;
  if (found?.length === 0) return hint("No other reading of the file gives a route.");
  if (found) return found.map((remedy) => offer(remedy, from));
  const search = () => {
    const request = { room: room()?.room, through: [start, ...stops], import: from.request };
    readings.want([{}], async (signal) => ({
      ...(await call("remedies", request, { files: from.files, signal })),
      refused,
    }));
    update();
  };
  return [
    readings.error && problemNotice(readings.error),
    button("Try other readings of the file", search, { disabled: !readings.fresh }),
  ];
}
