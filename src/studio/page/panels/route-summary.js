// A route's figures and commands, or why there is none. Plan and Drive both show them.

import { currentSimulation, objective, plan, refusal, route } from "../core/answers.js";
import { h } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { editTrip, state } from "../core/store.js";
import { samePoint } from "../core/trips.js";
import { capital, commandParts, distance, duration, rounded } from "../core/words.js";
import { button, figure, hint, notice, problemNotice, section } from "./controls.js";
import { otherReadings } from "./other-readings.js";

const MAX_COMMANDS = 200;
/** The collision rate from which the command line warns too. */
const RISKY = 0.05;

/** @param {Refusal} why */
export function remedy({ at, nearest }) {
  const { start, stops } = state.doc.trip;
  /** @param {Point} point */
  const move = (point) => (nearest && at && samePoint(point, at) ? nearest : point);
  return (
    nearest &&
    !state.onward &&
    button("Move it to the nearest free point", () =>
      editTrip({ start: start && move(start), stops: stops.map(move) }),
    )
  );
}

/** @param {Route} shown */
function warnings({ misfit, doubt: warning, patrol, advice: shortfall, risk: planned }) {
  const risk = currentSimulation()?.risk;
  const advice =
    objective() === "reliable" || patrol
      ? "Use a robot with a sonar or a bar, or drive it in shorter parts."
      : "Choose Reliable, best with a robot that has a sonar or a bar.";
  return [
    warning && notice("warn", "Look at the drawing", h("p", {}, `${capital(warning)}.`)),
    patrol && notice(patrol.unseen.length ? "warn" : "good", patrolWords(patrol)),
    misfit
      ? notice("warn", "Not for driving", h("p", {}, `Because ${misfit}.`))
      : planned !== null
        ? shortfall &&
          notice("warn", "Riskier than was asked", h("p", {}, `${capital(shortfall)}.`))
        : risk &&
          risk.collision_rate >= RISKY &&
          notice(
            "warn",
            "Too long for its margin",
            h("p", {}, `A real robot drifts, and may touch something. ${advice}`),
          ),
  ];
}

/** @param {NonNullable<Route["patrol"]>} patrol */
export function patrolWords({ seen_fraction: seen, optimal, cut_short: isCutShort }) {
  const share = seen === 1 ? "the whole floor" : `${Math.floor(seen * 1000) / 10}% of the floor`;
  return `Sees ${isCutShort ? "at least " : ""}${share}${optimal ? ", and no shorter patrol does" : ""}`;
}

/** @param {number} share */
function percent(share) {
  return `${rounded(100 * share, 2)}%`;
}

/** Runs in which nothing was touched show only that the risk is small. @param {Route} shown */
function collisionRisk({ risk: planned, risk_is_upper_bound: isUpperBound }) {
  if (planned !== null)
    return isUpperBound ? `under ${Math.ceil(1000 * planned) / 10}%` : percent(planned);
  const risk = currentSimulation()?.risk;
  return (
    risk && (risk.collision_rate ? percent(risk.collision_rate) : `under ${percent(1 / risk.runs)}`)
  );
}

export function routeSummary() {
  const [shown, why] = [route(), refusal()];
  const figures = h(
    "dl.figures",
    { "aria-busy": !plan.fresh },
    figure("Length", shown ? distance(shown.length) : "–"),
    figure("Time", typeof shown?.seconds === "number" ? duration(shown.seconds) : "–"),
    figure("Clearance", typeof shown?.clearance === "number" ? distance(shown.clearance) : "–"),
    figure("Collision risk", (shown && collisionRisk(shown)) ?? "–"),
    typeof shown?.lost_rate === "number" &&
      figure("Chance of getting lost", shown.lost_rate ? percent(shown.lost_rate) : "none seen"),
  );
  const retry =
    plan.error?.status !== "error" && button("Plan again", () => plan.retry(), { icon: "again" });
  const missing =
    !plan.value && !plan.error && plan.fresh && (state.doc.trip.start ? "a goal" : "a start");
  return section(
    "Route",
    figures,
    h(
      "div.stack",
      {},
      plan.error && !state.outage && problemNotice(plan.error, retry),
      why && [problemNotice(why), otherReadings()],
      missing &&
        notice("info", `The route needs ${missing}`, h("p", {}, "Click it on the map under Plan.")),
      shown && warnings(shown),
    ),
  );
}

/** @param {number | null} [current] the command under way */
export function commandList(current = null) {
  const commands = route()?.commands;
  if (!commands?.length) return null;
  const first = Math.max(0, Math.min((current ?? 0) - 5, commands.length - MAX_COMMANDS));
  const lines = commands.slice(first, first + MAX_COMMANDS).map((command, offset) => {
    const [symbol, verb, amount] = commandParts(command);
    const index = first + offset;
    return h(
      "li",
      { "aria-current": index === current },
      h("span.number", {}, String(index + 1)),
      icon(symbol),
      h("span.grow", {}, verb),
      amount,
    );
  });
  return section(
    "Commands",
    h("ol.commands", {}, lines),
    commands.length > MAX_COMMANDS &&
      hint(`${MAX_COMMANDS} of ${commands.length}. The script under Drive has them all.`),
  );
}
