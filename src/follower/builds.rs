//! Which build of the follower a firmware can run.

use super::route_file::{FOLLOWER, FOLLOWER_105, NAVIGATOR};
use crate::file::{Setting, message};
use crate::nxt::{Fault, Firmware};

impl Firmware {
    /// The build of the follower that it can run.
    pub fn follower(self, with_fixes: bool) -> Result<&'static [u8], Fault> {
        let help = "nxtpath needs LEGO's firmware or one derived from it, 1.03 to 1.07 or 1.28 to 1.32: \
                    install one with LEGO's software or Debian's `nxt-update-firmware`";
        let is_known = matches!(self.version, (1, 3..=7 | 28..=32));
        match self.protocol {
            (1, 124) if !is_known => Err(Fault::unfit(
                format!("the brick has firmware {self}, which nxtpath does not know"),
                help,
            )),
            (1, 124) if self.version < (1, 28) && with_fixes => Err(Fault::unfit(
                format!("position fixes need firmware 1.28 or later, and the brick has {self}"),
                message![
                    "update it with LEGO's software or Debian's `nxt-update-firmware`, or drive with ",
                    Setting::Objective.set_to("safest")
                ],
            )),
            (1, 124) if with_fixes => Ok(NAVIGATOR),
            (1, 124) if self.version < (1, 28) => Ok(FOLLOWER_105),
            (1, 124) => Ok(FOLLOWER),
            (1, 2 | 3) => {
                Err(Fault::unfit("the brick runs leJOS, which cannot run NXC programs", help))
            }
            (major, minor) => {
                let cause = format!(
                    "the brick's firmware is unknown: version {self}, protocol {major}.{minor}"
                );
                Err(Fault::unfit(cause, help))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_firmware_gets_its_build_and_lejos_is_refused_by_name() {
        let follower = |protocol, version| Firmware { protocol, version }.follower(false);
        // The byte after an RXE file's signature is its format.
        assert_eq!(follower((1, 124), (1, 5)).unwrap()[15], 5);
        assert_eq!(follower((1, 124), (1, 31)).unwrap()[15], 6);
        assert!(Firmware { protocol: (1, 124), version: (1, 5) }.follower(true).is_err());
        assert!(follower((1, 2), (1, 3)).unwrap_err().to_string().contains("leJOS"));
        assert!(follower((1, 124), (7, 97)).unwrap_err().to_string().contains("7.97"));
        assert!(follower((9, 9), (1, 29)).unwrap_err().to_string().contains("unknown"));
    }
}
