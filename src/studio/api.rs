//! Which request goes where.
//!
//! Every call is a POST to `/api/NAME` whose first line is a JSON object. Whatever follows that
//! line is the call's file. Scripts may rely on these calls and on their fields, as on the command
//! line's: a later release only adds to them.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use serde::de::DeserializeOwned;
use serde_json::json;

use super::document::Document;
use super::driver::Driver;
use super::failure::{Answer, Failure};
use super::guard::Guard;
use super::http::{Handler, Head, Response};
use super::profile::Profiles;
use super::room::Rooms;
use super::{Launch, Menus, assets, import, learn, lessons, planning, profile, remedies};
use crate::file::InputError;
use crate::formats::EXAMPLES;

const MAX_FILE_BYTES: u64 = 64 << 20;
const MAX_OTHER_BYTES: u64 = 1 << 20;
/// A cancelled computation may run on to its end, so their number is bounded.
const MAX_COMPUTATIONS: usize = 12;

pub(super) struct Api {
    guard: Guard,
    menus: Menus,
    profiles: Profiles,
    pub visited: AtomicBool,
    document: Option<Document>,
    rooms: Rooms,
    pub driver: Driver,
    computations: AtomicUsize,
}

/// One of the computations under way.
struct Slot<'a>(&'a AtomicUsize);

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Api {
    pub fn new(guard: Guard, launch: Launch) -> Result<Self, InputError> {
        let document = launch.source.map(Document::new).transpose()?;
        let folder = document.as_ref().map(Document::folder).unwrap_or_default();
        Ok(Self {
            guard,
            menus: launch.menus,
            profiles: Profiles::new(launch.robot, &folder)?,
            visited: AtomicBool::new(false),
            document,
            rooms: Rooms::default(),
            driver: Driver::new(launch.port, launch.firmware),
            computations: AtomicUsize::new(0),
        })
    }

    fn call(&self, name: &str, body: &[u8], cancel: &AtomicBool) -> Answer {
        match name {
            "stop" => return Ok(self.driver.stop()),
            "status" => return Ok(self.driver.status()),
            _ => {}
        }
        let _slot = self.slot()?;
        let mut parts = body.splitn(2, |&byte| byte == b'\n');
        let (line, file) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        let Self { rooms, menus, .. } = self;
        match name {
            "session" => self.session(),
            "save" => Document::given(self.document.as_ref())?.save(&parse(line)?, file),
            "tidy" => import::tidy(file),
            "import" => import::read(&parse(line)?, file),
            "profile" => profile::open(&parse(line)?, file),
            "describe" => profile::describe(parse(line)?),
            "calibrate" => profile::calibrate(&parse(line)?),
            "save-profile" => self.profiles.save(&parse(line)?),
            "steps" => planning::check_steps(parse(line)?),
            "generate" => import::random(&parse(line)?, menus),
            "room" => rooms.open(&parse(line)?, file),
            "plan" => self.plan(parse(line)?, cancel),
            "explain" => planning::explain(&parse(line)?, rooms),
            "remedies" => remedies::find(parse(line)?, file, rooms, self.document.as_ref()),
            "simulate" => planning::simulate(&parse(line)?, rooms),
            "export" => planning::export(&parse(line)?, rooms, menus),
            "layer" => learn::layer(&parse(line)?, rooms),
            "see" => learn::see(&parse(line)?, rooms),
            "guards" => learn::guards(&parse(line)?, rooms, cancel),
            "lesson" => lessons::record(&parse(line)?, rooms),
            "devices" => Ok(self.driver.devices()),
            "drive" => self.driver.drive(parse(line)?, rooms),
            "boxes" => self.driver.set_boxes(&parse(line)?, rooms),
            "sense" => self.driver.sense(parse(line)?),
            "test" => self.driver.test(parse(line)?),
            _ => Err(not_found()),
        }
    }

    fn plan(&self, request: planning::PlanRequest, cancel: &AtomicBool) -> Answer {
        let room = self.rooms.room(request.room)?;
        let end = request.onward.map(|number| self.driver.end(number, room.map())).transpose()?;
        planning::plan(request, end.map(|end| (end.here, end.maps[1].clone())), &self.rooms, cancel)
    }

    fn slot(&self) -> Result<Slot<'_>, Failure> {
        let slot = Slot(&self.computations);
        if self.computations.fetch_add(1, Ordering::Relaxed) < MAX_COMPUTATIONS {
            return Ok(slot);
        }
        Err(Failure::new(503, "busy", "earlier computations are still running", "wait a moment"))
    }

    fn session(&self) -> Answer {
        self.visited.store(true, Ordering::Relaxed);
        Ok(json!({
            "version": env!("CARGO_PKG_VERSION"),
            "menus": self.menus,
            "examples": EXAMPLES,
            "robots": self.profiles.list(self.document.as_ref().map(Document::robots).unwrap_or_default()),
            "robot_given": self.profiles.given.is_some(),
            "robot_file": [self.profiles.file_name(), self.profiles.place()],
            "file": self.document.as_ref().map(Document::describe),
            "most_bytes": MAX_FILE_BYTES,
        }))
    }
}

impl Handler for Api {
    fn admit(&self, head: &Head) -> Result<u64, Failure> {
        self.guard.check_source(head)?;
        let call = head.path.strip_prefix("/api/");
        if call.is_none() && matches!(head.method.as_str(), "GET" | "HEAD") {
            return Ok(0);
        }
        self.guard.check_token(head)?;
        match call.ok_or_else(not_found)? {
            _ if head.method != "POST" => Err(Failure::malformed(405, "a call must be a POST")),
            "save" | "tidy" | "import" | "remedies" | "room" => Ok(MAX_FILE_BYTES),
            _ => Ok(MAX_OTHER_BYTES),
        }
    }

    fn respond(&self, head: &Head, body: &[u8], cancel: &AtomicBool) -> Response {
        let response = match head.path.strip_prefix("/api/") {
            Some(name) => self.call(name, body, cancel).map(|value| Response::json(200, &value)),
            None => assets::find(&head.path).ok_or_else(not_found),
        };
        response.unwrap_or_else(Response::from)
    }
}

fn parse<T: DeserializeOwned>(line: &[u8]) -> Result<T, Failure> {
    Ok(serde_json::from_slice(line)?)
}

fn not_found() -> Failure {
    Failure::malformed(404, "there is no such page")
}
