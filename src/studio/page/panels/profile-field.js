// The choice of a robot, which Plan and Robot both offer.

import { useRobot } from "../core/profile.js";
import { configure, editTrip, state, update } from "../core/store.js";
import { openProfile } from "../files.js";
import { pickFiles } from "../opening.js";
import { selectField } from "./controls.js";

/** @param {boolean} isForTrip whether a point is on offer, and a named trip keeps the choice */
export function profileField(isForTrip) {
  const { settings, session, doc } = state;
  const listed = [...(settings.edited ? [settings.edited.robot] : []), ...session.robots];
  /** @param {Named} robot */
  const isInUse = (robot) => robot[0] === settings.robot[0] && robot[1] === settings.robot[1];
  const robots = listed.some(isInUse) ? listed : [settings.robot, ...listed];
  const options = [
    ...robots.map((robot, index) => [
      String(index),
      robot === settings.edited?.robot ? `${robot[0]} (unsaved)` : robot[0],
    ]),
    ...(isForTrip ? [["point", "a point"]] : []),
    ["open", "Open a profile…"],
  ];
  /** @param {string} choice */
  const choose = (choice) => {
    if (choice === "open") pickFiles(".toml", openProfile);
    else if (choice === "point") configure({ point: true });
    else {
      useRobot(robots[Number(choice)]);
      if (isForTrip && doc.trip.name)
        editTrip({ robot: robots[Number(choice)][0].replace(" (opened)", "") });
    }
    update();
  };
  return selectField(
    "Profile",
    isForTrip && settings.point ? "point" : String(robots.findIndex(isInUse)),
    options,
    choose,
  );
}
