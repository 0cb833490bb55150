// The choice of the trip's robot, which Plan and Robot both offer.

import { h } from "../core/dom.js";
import { chooseRobot } from "../core/profile.js";
import { USUAL_FILE, profileText } from "../core/robots.js";
import { editTrip, state, update } from "../core/store.js";
import { unsavedProfiles } from "../core/unsaved.js";
import { openProfile } from "../files.js";
import { pickFiles } from "../opening.js";
import { button, notice, selectField } from "./controls.js";

/** @param {boolean} offersPoint */
export function profileField(offersPoint) {
  const { session, doc } = state;
  const { robot, point } = doc.trip;
  const own = [...Object.keys(doc.profiles), ...session.profile_files];
  const names = [...new Set([...own, ...session.robots.map(([name]) => name), robot])];
  const unsaved = unsavedProfiles(state);
  /** @param {string} name */
  const titleOf = (name) => {
    if (name === robot && profileText() === null) return `${name} (missing)`;
    return unsaved.includes(name) ? `${name} (unsaved)` : name;
  };
  const options = [
    ...names.map((name, index) => [String(index), titleOf(name)]),
    ...(offersPoint ? [["point", "a point"]] : []),
    ["open", "Open a profile…"],
  ];
  /** @param {string} choice */
  const choose = (choice) => {
    if (choice === "open") pickFiles(".toml", openProfile);
    else if (choice === "point") editTrip({ point: true });
    else chooseRobot(names[Number(choice)]);
    update();
  };
  const chosen = offersPoint && point ? "point" : String(names.indexOf(robot));
  return selectField("Profile", chosen, options, choose);
}

/** For a trip whose robot was only assumed, while the user's own lies beside the map. */
export function unusedProfileNotice() {
  const { robot, robotAssumed } = state.doc.trip;
  const isPassedOver =
    robotAssumed && !Object.hasOwn(state.doc.profiles, robot) && !state.session.robot_given;
  return (
    isPassedOver &&
    state.session.profile_files.includes(USUAL_FILE) &&
    notice(
      "warn",
      `This trip is not for ${USUAL_FILE}`,
      h("p", {}, `It names no robot, so it is planned for ${robot}.`),
      button(`Use ${USUAL_FILE}`, () => chooseRobot(USUAL_FILE)),
    )
  );
}
