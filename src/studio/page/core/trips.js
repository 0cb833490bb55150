// A document's trips, to and from those of the JSON map.

/** A map's own start and goal cannot hold more than that, so the rest is a trip of this name. */
const OWN_NAME = /^main( \d+)?$/;
/** @type {Visit} */
const NO_VISIT = { heading: null, steps: [] };

/** @returns {Trip} */
export function emptyTrip() {
  return {
    name: "",
    robot: "",
    robotAssumed: true,
    margin: null,
    point: false,
    start: null,
    heading: 0,
    stops: [],
    visits: [],
    objective: null,
    risk: null,
    best_order: false,
    keep_last: false,
    reverse: false,
    come_home: false,
    end_heading: null,
    pause: 0,
    patrol: false,
    range: null,
  };
}

/** @param {Doc} doc */
export function allTrips({ trips, tripIndex, trip }) {
  return trips.with(tripIndex, trip);
}

/** The changes that make one of `trips` the one in hand. @param {Trip[]} trips @param {number} tripIndex */
export function showing(trips, tripIndex) {
  return { trips, tripIndex, trip: trips[tripIndex] };
}

/** The changes that pass every trip through `change`. @param {Doc} doc @param {(trip: Trip) => Trip} change */
export function mapTrips(doc, change) {
  return showing(allTrips(doc).map(change), doc.tripIndex);
}

/** @param {Trip} trip @param {number} index */
export function visitAt({ visits }, index) {
  return visits[index] ?? NO_VISIT;
}

/** The stops of these indices, each with what is done there. @param {Trip} trip @param {number[]} order */
export function inOrder(trip, order) {
  return {
    stops: order.map((index) => trip.stops[index]),
    visits: order.map((index) => visitAt(trip, index)),
  };
}

/** @param {Doc} doc @param {string} name */
export function isNameTaken(doc, name) {
  const names = [...allTrips(doc).map((trip) => trip.name), ...Object.keys(doc.brokenTrips)];
  return names.some((other) => other.toLowerCase() === name.toLowerCase());
}

/** @param {Doc} doc @param {string} stem */
export function freeName(doc, stem) {
  for (let number = 1; ; number += 1) {
    const name = number > 1 ? `${stem} ${number}` : stem;
    if (!isNameTaken(doc, name)) return name;
  }
}

/** @param {Point} a @param {Point} b */
export function samePoint(a, b) {
  return a[0] === b[0] && a[1] === b[1];
}

/** @param {Place[]} places @param {Point} at */
export function placeAt(places, at) {
  return places.find((place) => samePoint(place.at, at));
}

/** @param {TripsJson} json @param {Place[]} places */
export function readTrips(json, places) {
  /** @param {Where | undefined} where */
  const locate = (where) => {
    if (typeof where !== "string") return where ?? null;
    const anyCase = places.filter((place) => place.name.toLowerCase() === where.toLowerCase());
    return (anyCase.find((place) => place.name === where) ?? anyCase[0])?.at ?? null;
  };
  const goal = locate(json.goal);
  const own = {
    ...emptyTrip(),
    start: locate(json.start),
    heading: json.heading ?? 0,
    stops: goal ? [goal] : [],
  };
  /** @type {[Trip[], [string, TripJson][]]} */
  const [trips, broken] = [[own], []];
  for (const [name, saved] of Object.entries(json.trips ?? {})) {
    const halts = saved.stops.map((stop) =>
      typeof stop === "string" || Array.isArray(stop) ? { at: stop } : stop,
    );
    const [start, stops] = [
      locate(saved.start ?? json.start),
      halts.map(({ at }) => locate(at)).filter((at) => at !== null),
    ];
    /** @type {Trip} */
    const trip = {
      ...own,
      name,
      start,
      stops,
      heading: saved.heading ?? own.heading,
      robot: saved.robot ?? "",
      robotAssumed: !saved.robot,
      margin: saved.margin ?? null,
      risk: saved.risk ?? null,
      visits: halts.map((halt) => ({ heading: halt.heading ?? null, steps: halt.do ?? [] })),
      objective: saved.objective?.toLowerCase() ?? null,
      best_order: saved.best_order ?? false,
      keep_last: saved.keep_last ?? false,
      reverse: saved.reverse ?? false,
      come_home: saved.return ?? false,
      end_heading: saved.end_heading ?? null,
      pause: saved.pause ?? 0,
    };
    const isPlain =
      Object.keys(saved).length === 1 && halts.length === 1 && halts[0] !== saved.stops[0];
    const isOwn =
      OWN_NAME.test(name) &&
      !isPlain &&
      trips[0] === own &&
      !saved.start &&
      saved.heading === undefined &&
      `${stops.at(-1)}` === `${goal}`;
    if (stops.length < halts.length || (saved.start && !start)) broken.push([name, saved]);
    else if (isOwn) trips[0] = { ...trip, name: "" };
    else trips.push(trip);
  }
  return {
    ...showing(trips, goal ? 0 : Math.min(1, trips.length - 1)),
    brokenTrips: Object.fromEntries(broken),
  };
}

/** @param {Doc} doc @returns {TripsJson} */
export function writeTrips(doc) {
  const [own, ...named] = allTrips(doc);
  /** @param {Point} at */
  const where = (at) => placeAt(doc.places, at)?.name ?? at;
  /** @param {Trip} trip @returns {TripJson} */
  const write = (trip) => ({
    stops: trip.stops.map((at, index) => {
      const { heading, steps } = visitAt(trip, index);
      return heading === null && !steps.length
        ? where(at)
        : { at: where(at), heading: heading ?? undefined, do: steps };
    }),
    start: trip.start && `${trip.start}` !== `${own.start}` ? where(trip.start) : undefined,
    heading: trip.heading === own.heading ? undefined : trip.heading,
    robot: trip.robotAssumed ? undefined : trip.robot,
    margin: trip.margin ?? undefined,
    risk: trip.risk ?? undefined,
    objective: trip.objective ?? undefined,
    best_order: trip.best_order || undefined,
    keep_last: (trip.best_order && trip.keep_last) || undefined,
    return: trip.come_home || undefined,
    reverse: trip.reverse || undefined,
    end_heading: trip.end_heading ?? undefined,
    pause: trip.pause || undefined,
  });
  const goal = own.stops.at(-1);
  const isPlain = !goal || JSON.stringify(write(own)) === JSON.stringify({ stops: [where(goal)] });
  const kept = [...(isPlain ? [] : [{ ...own, name: freeName(doc, "main") }]), ...named].filter(
    ({ stops }) => stops.length,
  );
  const entries = [
    ...kept.map((trip) => [trip.name, write(trip)]),
    ...Object.entries(doc.brokenTrips),
  ];
  return {
    start: own.start ? where(own.start) : undefined,
    heading: own.start || own.heading ? own.heading : undefined,
    goal: goal && where(goal),
    trips: entries.length ? Object.fromEntries(entries) : undefined,
  };
}
