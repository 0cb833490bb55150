//! Which request goes where.
//!
//! Every call is a POST to `/api/NAME` whose first line is a JSON object. Whatever follows that
//! line is the call's file. Scripts may rely on these calls and on their fields, as on the command
//! line's: a later release only adds to them.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use serde::de::DeserializeOwned;

use super::document::{Document, Saved};
use super::driver::{Devices, Driver, RunState};
use super::failure::{Answer, Done, Failure};
use super::guard::Guard;
use super::http::{Handler, Head, Response};
use super::profile_files::ProfileFiles;
use super::room::{OpenedRoom, Rooms};
use super::session::{FileStamp, MAX_FILE_BYTES, Session};
use super::{Launch, Menus, assets, import, learn, lessons, planning, profile, remedies, replay};
use crate::file::InputError;

const MAX_OTHER_BYTES: u64 = 1 << 20;
/// A cancelled computation may run on to its end, so their number is bounded.
const MAX_COMPUTATIONS: usize = 12;

pub(super) struct Api {
    guard: Guard,
    menus: Menus,
    launch: u32,
    profiles: ProfileFiles,
    pub visited: AtomicBool,
    document: Option<Document>,
    rooms: Rooms,
    pub driver: Driver,
    computations: AtomicUsize,
}

/// Makes the dispatch and the list of answer types from one table, so that they cannot differ.
macro_rules! calls {
    (|$api:ident, $line:ident, $file:ident, $cancel:ident| $($name:literal -> $answer:ty = $work:expr;)*) => {
        fn dispatch($api: &Api, name: &str, $line: &[u8], $file: &[u8], $cancel: &AtomicBool) -> Answer<Response> {
            match name {
                $($name => Ok(Response::json(200, &{ let answer: $answer = $work; answer })),)*
                _ => Err(not_found()),
            }
        }

        #[test]
        fn the_pages_types_are_those_of_the_answers() {
            let mut types = super::page_types::PageTypes::new();
            $(types.add_call::<$answer>($name);)*
            types.check();
        }
    };
}

calls! { |api, line, file, cancel|
    "stop" -> RunState = api.driver.stop();
    "status" -> RunState = api.driver.status();
    "session" -> Session = api.session();
    "stamp" -> FileStamp = FileStamp::new(api.document.as_ref(), &api.profiles);
    "save" -> Saved = Document::given(api.document.as_ref())?.save(&parse(line)?, file)?;
    "tidy" -> import::MapText = import::tidy(file)?;
    "parts" -> import::FloorParts = import::parts(file)?;
    "import" -> import::Imported = import::read(&parse(line)?, file)?;
    "generate" -> import::MapText = import::random(&parse(line)?, &api.menus)?;
    "profile" -> profile::ProfileText = profile::open(&parse(line)?, file)?;
    "describe" -> profile::Described = profile::describe(parse(line)?)?;
    "calibrate" -> profile::Calibrated = profile::calibrate(&parse(line)?)?;
    "save-profile" -> Done = api.profiles.save(&parse(line)?)?;
    "steps" -> Done = planning::check_steps(parse(line)?)?;
    "room" -> OpenedRoom = api.rooms.open(&parse(line)?, file)?;
    "plan" -> planning::PlanAnswer = api.plan(parse(line)?, cancel)?;
    "explain" -> planning::Refusal = planning::explain(&parse(line)?, &api.rooms)?;
    "remedies" -> remedies::Remedies = remedies::find(parse(line)?, file, &api.rooms, api.document.as_ref())?;
    "simulate" -> planning::Simulation = planning::simulate(&parse(line)?, &api.rooms)?;
    "export" -> planning::Exported = planning::export(&parse(line)?, &api.rooms, &api.menus)?;
    "layer" -> learn::CaptionedLayer = learn::layer(&parse(line)?, &api.rooms)?;
    "see" -> learn::Sight = learn::see(&parse(line)?, &api.rooms)?;
    "guards" -> learn::Guards = learn::guards(&parse(line)?, &api.rooms, cancel)?;
    "lesson" -> lessons::Lesson = lessons::record(&parse(line)?, &api.rooms, cancel)?;
    "devices" -> Devices = api.driver.devices();
    "drive" -> RunState = api.driver.drive(parse(line)?, &api.rooms)?;
    "log" -> replay::LogText = replay::LogText { text: api.driver.log()? };
    "replay" -> replay::Replayed = replay::replay(&parse(line)?, file)?;
    "boxes" -> Done = api.driver.set_boxes(&parse(line)?, &api.rooms)?;
    "sense" -> RunState = api.driver.sense(parse(line)?)?;
    "test" -> RunState = api.driver.test(parse(line)?)?;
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
            launch: fastrand::u32(..),
            profiles: ProfileFiles::new(launch.robot, &folder)?,
            visited: AtomicBool::new(false),
            document,
            rooms: Rooms::default(),
            driver: Driver::new(launch.port, launch.firmware),
            computations: AtomicUsize::new(0),
        })
    }

    fn call(&self, name: &str, body: &[u8], cancel: &AtomicBool) -> Answer<Response> {
        // Stop and the status are answered however busy the studio is.
        let is_urgent = matches!(name, "stop" | "status");
        let _slot = (!is_urgent).then(|| self.slot()).transpose()?;
        let mut parts = body.splitn(2, |&byte| byte == b'\n');
        let (line, file) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        dispatch(self, name, line, file, cancel)
    }

    fn plan(
        &self,
        request: planning::PlanRequest,
        cancel: &AtomicBool,
    ) -> Answer<planning::PlanAnswer> {
        let room = self.rooms.room(request.room)?;
        let end = request.onward.map(|number| self.driver.end(number, room.map())).transpose()?;
        let end = end.map(|end| {
            let [_, known] = end.maps;
            planning::RunEnd { estimate: end.here.estimate(), known, itinerary: end.itinerary }
        });
        planning::plan(request, end, &self.rooms, cancel)
    }

    fn slot(&self) -> Result<Slot<'_>, Failure> {
        let slot = Slot(&self.computations);
        if self.computations.fetch_add(1, Ordering::Relaxed) < MAX_COMPUTATIONS {
            return Ok(slot);
        }
        Err(Failure::new(503, "busy", "earlier computations are still running", "wait a moment"))
    }

    fn session(&self) -> Session {
        self.visited.store(true, Ordering::Relaxed);
        Session::new(self.launch, &self.menus, self.document.as_ref(), &self.profiles)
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
            "save" | "tidy" | "parts" | "import" | "remedies" | "replay" | "room" => {
                Ok(MAX_FILE_BYTES)
            }
            _ => Ok(MAX_OTHER_BYTES),
        }
    }

    fn respond(&self, head: &Head, body: &[u8], cancel: &AtomicBool) -> Response {
        let response = match head.path.strip_prefix("/api/") {
            Some(name) => self.call(name, body, cancel),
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
