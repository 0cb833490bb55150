//! The studio: a page, and the loopback server that answers it from the library.
//!
//! `http` reads requests, `guard` refuses those that are not this launch's page, and `api` hands
//! the rest to the modules that do the work. Each connection has a thread of its own, and Stop
//! takes no lock that a computation holds.

mod api;
mod assets;
mod document;
mod driver;
mod failure;
mod guard;
mod http;
mod import;
mod learn;
mod lessons;
mod menu;
#[cfg(test)]
mod page_types;
mod planning;
mod profile;
mod profile_files;
mod remedies;
mod replay;
mod room;
mod session;

use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use crate::file::{InputError, Setting, message};
use api::Api;
pub(crate) use document::Source;
use guard::Guard;
pub(crate) use menu::{Choice, Menus};

/// The browser keeps unsaved work by address, so each launch tries for the same one.
const USUAL_PORTS: std::ops::Range<u16> = 8527..8547;

/// What the command line tells the studio.
pub(crate) struct Launch {
    pub source: Option<Source>,
    /// A profile or a preset to offer first.
    pub robot: Option<PathBuf>,
    /// A port to offer beside the bricks that are found.
    pub port: Option<String>,
    pub firmware: Option<PathBuf>,
    pub menus: Menus,
}

pub(crate) struct Studio {
    address: String,
    api: Arc<Api>,
}

impl Studio {
    /// Starts to serve in the background, until the process ends.
    pub fn start(listen: Option<SocketAddr>, launch: Launch) -> Result<Self, InputError> {
        let (listener, bound) = bind(listen)?;
        let guard = Guard::new(bound)?;
        let address = guard.address();
        let api = Arc::new(Api::new(guard, launch)?);
        let shared = Arc::clone(&api);
        thread::spawn(move || {
            for stream in listener.incoming() {
                let api = Arc::clone(&shared);
                let served = stream.and_then(|stream| {
                    thread::Builder::new().spawn(move || http::serve(&stream, &*api))
                });
                if let Err(error) = served {
                    log::debug!("dropped a connection: {error}");
                    thread::sleep(Duration::from_millis(50));
                }
            }
        });
        Ok(Self { address, api })
    }

    /// The page's address, with this launch's token.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// Whether a page has asked with the token.
    pub fn is_visited(&self) -> bool {
        self.api.visited.load(std::sync::atomic::Ordering::Relaxed)
    }

    /// Brakes a robot that is driving, waits for it, and lets no other run begin.
    pub fn close(&self) {
        self.api.driver.close();
    }
}

fn bind(listen: Option<SocketAddr>) -> Result<(TcpListener, SocketAddr), InputError> {
    let candidates: Vec<SocketAddr> = match listen {
        Some(address) if !address.ip().is_loopback() => {
            let cause = format!("{address} is not a loopback address, and the studio moves robots");
            return Err(InputError::new(
                cause,
                message!["give ", Setting::Listen.set_to_any("127.0.0.1:PORT")],
            ));
        }
        Some(address) => vec![address],
        None => USUAL_PORTS.chain([0]).map(|port| ([127, 0, 0, 1], port).into()).collect(),
    };
    let bound = TcpListener::bind(&candidates[..])
        .and_then(|listener| listener.local_addr().map(|address| (listener, address)));
    bound.map_err(|error| {
        let cause = format!("cannot listen on {}: {error}", candidates[0]);
        let any_port = Setting::Listen.set_to("127.0.0.1:0");
        InputError::new(cause, message!["choose another port; ", any_port, " takes any free one"])
    })
}

/// A request that panicked must not take Stop down with it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
