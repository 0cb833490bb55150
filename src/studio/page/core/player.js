// Plays a lesson step by step, or a simulation or a run log second by second.

import { currentSimulation, lesson } from "./answers.js";
import { isLocked, state, update } from "./store.js";

const STEPS_A_SECOND = 1.25;

export function shownLesson() {
  return state.mode === "learn" && state.topic ? lesson.value : null;
}

export function shownTimeline() {
  if (state.replay) return state.replay.playback.timeline;
  return state.mode === "drive" && !isLocked() ? (currentSimulation()?.timeline ?? null) : null;
}

/** The last position, or 0 with nothing to play. */
export function end() {
  return (shownLesson()?.steps.length ?? 1) - 1 || (shownTimeline()?.at(-1)?.seconds ?? 0);
}

export function step() {
  return Math.floor(Math.min(state.position, end()));
}

/** The simulated or recorded robot now. */
export function moment() {
  const timeline = shownTimeline();
  if (!timeline?.length) return null;
  const index = timeline.findIndex(({ seconds }) => seconds > state.position);
  if (index < 1) return timeline[timeline.length - 1];
  const [from, to] = [timeline[index - 1], timeline[index]];
  const share = (state.position - from.seconds) / (to.seconds - from.seconds);
  /** @param {"x" | "y" | "heading"} part */
  const between = (part) => from[part] + share * (to[part] - from[part]);
  return { ...to, x: between("x"), y: between("y"), heading: between("heading") };
}

/** @param {number} position */
export function seek(position) {
  update({ position: Math.max(0, Math.min(end(), position)), playing: false });
}

/** @param {number} by */
export function skip(by) {
  seek((shownLesson() ? step() : state.position) + by);
}

let frame = 0;

export function togglePlay() {
  cancelAnimationFrame(frame);
  if (state.playing || !end()) return update({ playing: false });
  update({ playing: true, position: state.position >= end() ? 0 : state.position });
  let last = performance.now();
  const tick = () => {
    if (!state.playing) return;
    const now = performance.now();
    const rate = state.speed * (shownLesson() ? STEPS_A_SECOND : 1);
    const position = Math.min(end(), state.position + ((now - last) / 1000) * rate);
    last = now;
    update({ position, playing: position < end() });
    frame = requestAnimationFrame(tick);
  };
  frame = requestAnimationFrame(tick);
}
