//! A check-up of the computer and the brick, with the fix for each finding. Changes nothing.

use std::time::Duration;

use serde::Serialize;

use super::wording::as_flag;
use crate::constants::protocol::{FLAT_BATTERY_MV, SONAR_CONTINUOUS};
use crate::follower::FOLLOWER_NAME;
use crate::follower::{LOW_MV, RECHARGE};
use crate::nxt::Brick;
use crate::nxt::MAKE_ROOM;
use crate::nxt::telegram::Request;
use crate::nxt::{BrickError, Fault};
use crate::robot::Robot;

/// Room for a route of about 150 commands.
const ROUTE_BYTES: usize = 2048;
/// Four times what Bluetooth usually takes.
const SLOW_ROUND_TRIP: Duration = Duration::from_millis(300);
const PINGS: u32 = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Ok,
    Warning,
    Problem,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Check {
    pub name: &'static str,
    pub verdict: Verdict,
    pub finding: String,
    pub fix: Option<String>,
}

impl Check {
    fn ok(name: &'static str, finding: impl Into<String>) -> Self {
        Self { name, verdict: Verdict::Ok, finding: finding.into(), fix: None }
    }

    fn unless(self, failed: bool, verdict: Verdict, fix: &str) -> Self {
        if failed { Self { verdict, fix: Some(fix.to_owned()), ..self } } else { self }
    }

    pub fn failed(name: &'static str, error: BrickError) -> Self {
        let error = error.worded(as_flag);
        Self::ok(name, error.to_string()).unless(true, Verdict::Problem, error.help())
    }

    /// What the computer needs for USB, for when no brick could be opened.
    pub fn of_computer() -> Vec<Self> {
        use crate::nxt::link::{DRIVER_HELP, UDEV_HELP, scan};
        let mut checks = Vec::new();
        if cfg!(target_os = "linux") {
            let folders = ["/etc/udev/rules.d", "/usr/lib/udev/rules.d", "/lib/udev/rules.d"];
            let files = folders.into_iter().flat_map(std::fs::read_dir).flatten().flatten();
            let texts = files
                .filter_map(|file| Some((file.path(), std::fs::read_to_string(file.path()).ok()?)));
            let groups = std::fs::read_to_string("/etc/group").unwrap_or_default();
            let rules = texts.filter_map(|(path, text)| Some((rule_works(&text, &groups)?, path)));
            let (works, finding) = match rules.max() {
                Some((true, path)) => {
                    (true, format!("{} has a rule for LEGO's USB devices", path.display()))
                }
                Some((false, path)) => (
                    false,
                    format!(
                        "the rule in {} does nothing, since it names a group that this system lacks",
                        path.display()
                    ),
                ),
                None => (false, "no udev rule lets ordinary users open a brick on USB".to_owned()),
            };
            // A rule may still name a group that the user is not in.
            let check = Self {
                fix: Some(format!("if USB is forbidden, {UDEV_HELP}")),
                ..Self::ok("permissions", finding)
            };
            checks.push(check.unless(!works, Verdict::Warning, UDEV_HELP));
        }
        if cfg!(windows) {
            let check = Self::ok("driver", "USB needs the WinUSB driver; Bluetooth needs none");
            checks.push(check.unless(true, Verdict::Warning, DRIVER_HELP));
        }
        let clicking = scan().boot_loaders;
        let finding = if clicking > 0 { "a brick on USB is" } else { "no brick on USB is" };
        let check = Self::ok("boot loader", format!("{finding} waiting for firmware"));
        checks.push(check.unless(
            clicking > 0,
            Verdict::Problem,
            crate::nxt::link::BOOT_LOADER_HELP,
        ));
        checks
    }
}

/// None if the text has no rule for a brick. udev drops a whole line whose group is missing.
fn rule_works(rules: &str, groups: &str) -> Option<bool> {
    let exists = |name: &str| groups.lines().any(|line| line.split(':').next() == Some(name));
    let lines = rules
        .lines()
        .filter(|line| line.contains("\"0694\"") && !line.trim_start().starts_with('#'));
    let group = |line: &'_ str| Some(line.split_once("GROUP")?.1.split('"').nth(1)?.to_owned());
    lines.map(|line| group(line).is_none_or(|name| exists(&name))).max()
}

impl Brick {
    pub(crate) fn examine(&mut self, robot: &Robot) -> Vec<Check> {
        let mut checks = vec![Check::ok("port", format!("{} opens", self.port))];
        if let Err((name, fault)) = self.examine_into(robot, &mut checks) {
            checks.push(Check::failed(name, fault.into()));
        }
        checks
    }

    fn examine_into(
        &mut self,
        robot: &Robot,
        checks: &mut Vec<Check>,
    ) -> Result<(), (&'static str, Fault)> {
        let link = |fault| ("link", fault);
        let firmware = self.persist(Self::firmware).map_err(link)?;
        let follower =
            firmware.follower(robot.can_fix_position()).map_err(|fault| ("firmware", fault))?;
        let identity = self.persist(Self::identity).map_err(link)?;
        checks.push(Check::ok("brick", format!("{}, address {}", identity.name, identity.address)));
        checks
            .push(Check::ok("firmware", format!("LEGO's or derived from it, version {firmware}")));

        let mv = self.persist(Self::battery_mv).map_err(link)?;
        let battery = Check::ok("battery", format!("{:.1} V", f64::from(mv) / 1000.0));
        let battery = battery.unless(mv < LOW_MV, Verdict::Warning, RECHARGE);
        checks.push(battery.unless(mv < FLAT_BATTERY_MV, Verdict::Problem, RECHARGE));

        let installed = self.persist(|brick| brick.holds(FOLLOWER_NAME, follower, &mut |_| Ok(())));
        let installed = installed.map_err(link)?;
        let needed = ROUTE_BYTES + if installed.is_some() { 0 } else { follower.len() };
        let free = identity.free_flash;
        let flash = Check::ok("flash", format!("{free} bytes free; about {needed} are needed"));
        checks.push(flash.unless(free < needed, Verdict::Problem, MAKE_ROOM));
        let finding = match installed {
            Some(true) => "installed, and the same as this release's",
            Some(false) => "differs from this release's; `drive` and `run` will replace it",
            None => "not installed yet; `drive` and `run` will install it",
        };
        checks.push(Check::ok("follower", finding));

        let delay = self.persist(Self::round_trip).map_err(link)?;
        let delay_check = Check::ok("link", format!("{} ms there and back", delay.as_millis()));
        let fix = "a stop takes that long too: move the brick closer, and away from Wi-Fi routers";
        checks.push(delay_check.unless(delay > SLOW_ROUND_TRIP, Verdict::Warning, fix));
        checks.extend(self.persist(|brick| brick.examine_sensors(robot)).map_err(link)?);
        Ok(())
    }

    fn examine_sensors(&mut self, robot: &Robot) -> Result<Vec<Check>, Fault> {
        let mut checks = Vec::new();
        if robot.sonars.is_empty() && robot.bumper.is_none() {
            return Ok(checks);
        } else if let Some(name) = self.busy_program()? {
            let check = Check::ok("sensors", format!("not read, since {name} is running"));
            return Ok(vec![check.unless(true, Verdict::Warning, "end it with `nxtpath stop`")]);
        }
        for port in robot.sonars.iter().map(|sonar| sonar.port) {
            checks.push(match self.lone_sonar_range(robot, port) {
                Err(error) => Check::failed("sonar", error),
                Ok(None) => {
                    let fix = "point it square at a wall half a metre off, and run this again; if it still hears none, it is dead";
                    Check::ok("sonar", format!("on port {port}, hears no echo")).unless(true, Verdict::Warning, fix)
                }
                Ok(Some(mm)) => Check::ok("sonar", format!("on port {port}, reads {:.0} cm", mm / 10.0)),
            });
        }
        if robot.sonars.len() > 1 {
            // As other programs expect to find it.
            self.set_sonar_mode(robot.sonars[0].port, SONAR_CONTINUOUS)?;
        }
        if let Some(port) = robot.bumper {
            let finding = format!(
                "on port {port}, not pressed; an empty port reads the same, so hold it in and run this again"
            );
            checks.push(match self.is_pressed(port)? {
                true => Check::ok("bumper", format!("on port {port}, pressed")).unless(
                    true,
                    Verdict::Warning,
                    "if nobody is pressing it, free the bar",
                ),
                false => Check::ok("bumper", finding),
            });
        }
        Ok(checks)
    }

    fn round_trip(&mut self) -> Result<Duration, Fault> {
        let began = self.link.now();
        (0..PINGS).try_for_each(|_| self.ask(&Request::battery()).map(drop))?;
        Ok((self.link.now() - began) / PINGS)
    }
}

#[cfg(test)]
mod tests {
    use super::rule_works;
    use crate::nxt::link::UDEV_HELP;

    #[test]
    fn our_rule_works_with_no_plugdev_group_and_a_rule_of_one_line_does_not() {
        let one_line = r#"ATTR{idVendor}=="0694", MODE="0660", GROUP="plugdev", TAG+="uaccess""#;
        assert_eq!(rule_works(one_line, "root:x:0:\nplugdev:x:46:"), Some(true));
        assert_eq!(rule_works(one_line, "root:x:0:"), Some(false));
        assert_eq!(rule_works(UDEV_HELP, "root:x:0:"), Some(true));
        assert_eq!(rule_works(&format!("# {one_line}"), ""), None);
    }
}
