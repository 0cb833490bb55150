//! Ctrl-C.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use super::report::Exit;

/// A flag that Ctrl-C, or a request to terminate, sets. A second one ends the process.
pub(super) fn interrupted() -> &'static AtomicBool {
    static FLAG: AtomicBool = AtomicBool::new(false);
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let installed = ctrlc::set_handler(|| {
            if FLAG.swap(true, Ordering::Relaxed) {
                // An impatient second press must not outrun the order to brake.
                std::thread::sleep(std::time::Duration::from_secs(1));
                log::error!("interrupted twice; if the robot is moving, press its orange button");
                std::process::exit(Exit::Robot as i32);
            }
        });
        if let Err(error) = installed {
            log::warn!("Ctrl-C will not stop the robot ({error}): use its orange button");
        }
    });
    &FLAG
}
