//! Finding bricks from what the operating system already knows.
//!
//! A port counts only if it has LEGO's USB identity, LEGO's Bluetooth prefix or the NXT's service
//! name. No other port is opened, let alone written to.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::address::parse_address;
use super::usb::{self, Bus};
use crate::file::{Setting, message};
use crate::nxt::brick::Brick;
use crate::nxt::error::Fault;

const LEGO_PREFIX: &str = "001653";
const TOOL_TIME: Duration = Duration::from_secs(2);
pub(crate) const BOOT_LOADER_HELP: &str = "a brick that only clicks has no firmware: install it \
    with LEGO's software or Debian's `nxt-update-firmware`";

/// A brick that is plugged in, or paired and perhaps switched off.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Device {
    /// What [`Brick::open`] takes.
    pub port: String,
    /// `usb` or `bluetooth`.
    pub link: &'static str,
    /// The brick's name, where the system knows it.
    pub name: Option<String>,
    /// Its Bluetooth address as twelve hex digits, where the system knows it.
    pub address: Option<String>,
}

impl Device {
    fn bluetooth(port: &str, name: Option<&str>, address: Option<String>) -> Self {
        Self { port: port.to_owned(), link: "bluetooth", name: name.map(str::to_owned), address }
    }
}

impl Brick {
    /// The bricks on USB and those paired by Bluetooth. Sends nothing to any port.
    pub fn list() -> Vec<Device> {
        Census::take().devices
    }
}

pub(crate) struct Census {
    pub devices: Vec<Device>,
    pub boot_loaders: usize,
    /// Where it looked.
    tried: Vec<&'static str>,
}

impl Census {
    pub(crate) fn of_usb(bus: Bus) -> Self {
        let device = |serial: String| Device {
            port: format!("usb:{serial}"),
            link: "usb",
            name: None,
            address: Some(serial),
        };
        let devices = bus.bricks.into_iter().map(device).collect();
        Self { devices, boot_loaders: bus.boot_loaders, tried: vec!["USB"] }
    }

    pub fn take() -> Self {
        let mut census = Self::of_usb(usb::scan());
        if cfg!(windows) {
            let key = r"HKLM\SYSTEM\CurrentControlSet\Enum\BTHENUM";
            let registry = output_of("reg", &["query", key, "/s", "/v", "PortName"]);
            census.add("the COM ports of paired LEGO devices", from_registry(&registry));
        } else if cfg!(target_os = "macos") {
            census.add("/dev/cu.* ports named NXT or DevB", from_mac_devices(&names_in("/dev")));
        } else {
            census.add("/dev/rfcomm* ports bound to a LEGO address", from_sysfs("/sys/class/tty"));
            let known = output_of("bluetoothctl", &["devices"]);
            census.add("the LEGO devices that bluetoothctl knows", from_bluetoothctl(&known));
        }
        census
    }

    fn add(&mut self, place: &'static str, devices: Vec<Device>) {
        self.tried.push(place);
        self.devices.extend(devices);
    }

    /// Each brick's links, of which the first is the fastest.
    fn bricks(&self) -> Vec<Vec<Device>> {
        let mut bricks: Vec<Vec<Device>> = Vec::new();
        for device in &self.devices {
            match bricks
                .iter_mut()
                .find(|links| device.address.is_some() && links[0].address == device.address)
            {
                Some(links) => links.push(device.clone()),
                None => bricks.push(vec![device.clone()]),
            }
        }
        bricks
    }

    /// The links of the one brick. Among several, those that fail `answers` are passed over.
    pub fn only_brick(&self, answers: impl Fn(&Device) -> bool) -> Result<Vec<Device>, Fault> {
        let bricks = self.bricks();
        let awake = |links: &&Vec<Device>| {
            bricks.len() == 1 || links[0].link == "usb" || answers(&links[0])
        };
        match bricks.iter().filter(awake).collect::<Vec<_>>()[..] {
            [only] => Ok(only.clone()),
            [] if bricks.is_empty() => Err(self.not_found()),
            [] => Err(Fault::unavailable(
                format!("none of the paired bricks answers: {}", first_ports(&bricks)),
                "switch one on, with its Bluetooth on, and bring it near",
            )),
            ref several => Err(Fault::unavailable(
                format!("there are several bricks: {}", first_ports(several.iter().copied())),
                message![
                    "choose one with ",
                    Setting::Port,
                    ", by its port or by the name on its screen"
                ],
            )),
        }
    }

    /// The links of the brick of that name. `ask` gets the names that the system does not know.
    pub fn named(
        &self,
        name: &str,
        ask: impl Fn(&Device) -> Option<String>,
    ) -> Result<Vec<Device>, Fault> {
        let (bricks, known) =
            (self.bricks(), |links: &[Device]| links.iter().find_map(|device| device.name.clone()));
        let is_it = |own: Option<String>| own.is_some_and(|own| own.eq_ignore_ascii_case(name));
        let mut found: Vec<_> = bricks.iter().filter(|links| is_it(known(links))).collect();
        // A brick on USB is always asked, as it may have been renamed since it was paired.
        let (asked, ask_all) = (|links: &&Vec<Device>| links[0].link == "usb", found.is_empty());
        let others = bricks.iter().filter(|links| !is_it(known(links)));
        found.extend(others.filter(|links| {
            (asked(links) || (ask_all && known(links).is_none())) && is_it(ask(&links[0]))
        }));
        match found[..] {
            [only] => Ok(only.clone()),
            [] => Err(Fault::unavailable(
                format!("there is no port or brick named {name}"),
                "`nxtpath devices` lists the bricks; a brick's name is at the top of its screen",
            )),
            ref several => Err(Fault::unavailable(
                format!(
                    "several bricks are named {name}: {}",
                    first_ports(several.iter().copied())
                ),
                message!["give one of those as ", Setting::Port],
            )),
        }
    }

    pub fn not_found(&self) -> Fault {
        if self.boot_loaders > 0 {
            return Fault::unavailable("the brick on USB is in its boot loader", BOOT_LOADER_HELP);
        }
        Fault::unavailable(
            format!("no brick was found; looked at {}", self.tried.join(", at ")),
            message![
                "switch the brick on and plug it in or pair it (PIN 1234), or name its port with ",
                Setting::Port,
                "; `nxtpath doctor` checks each step, and the port `emulator` needs no brick"
            ],
        )
    }
}

fn first_ports<'a>(bricks: impl IntoIterator<Item = &'a Vec<Device>>) -> String {
    bricks.into_iter().map(|links| links[0].port.as_str()).collect::<Vec<_>>().join(", ")
}

fn lego_address(text: &str) -> Option<String> {
    let digits = parse_address(text)?.map(|byte| format!("{byte:02X}")).concat();
    digits.starts_with(LEGO_PREFIX).then_some(digits)
}

fn names_in(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names
}

fn from_sysfs(folder: &str) -> Vec<Device> {
    let device = |name: String| {
        let address = std::fs::read_to_string(format!("{folder}/{name}/address")).ok()?;
        Some(Device::bluetooth(&format!("/dev/{name}"), None, Some(lego_address(address.trim())?)))
    };
    names_in(folder)
        .into_iter()
        .filter(|name| name.starts_with("rfcomm"))
        .filter_map(device)
        .collect()
}

/// Reads lines like `Device 00:16:53:0A:0B:0C NXT`.
fn from_bluetoothctl(output: &str) -> Vec<Device> {
    let device = |line: &str| {
        let (address, name) = line.strip_prefix("Device ")?.split_once(' ')?;
        let name = crate::nxt::telegram::text(name.trim().as_bytes());
        Some(Device::bluetooth(address, Some(&name), Some(lego_address(address)?)))
    };
    output.lines().filter_map(device).collect()
}

/// The `cu.` twin of a port is used, since the `tty.` one can block on opening.
fn from_mac_devices(names: &[String]) -> Vec<Device> {
    let device = |file: &String| {
        let port = file.strip_prefix("cu.")?;
        let name = port.split_once("-DevB").map(|(name, _)| name);
        let name = name.or(port.starts_with("NXT").then_some(port))?;
        Some(Device::bluetooth(&format!("/dev/{file}"), Some(name), None))
    };
    names.iter().filter_map(device).collect()
}

/// The key of an outgoing port ends in the far device's address, and that of an incoming in zeros.
fn from_registry(output: &str) -> Vec<Device> {
    let mut address = None;
    let mut devices = Vec::new();
    for line in output.lines() {
        if line.starts_with("HKEY_") {
            let is_lego = |part: &&str| part.len() == 12 && part.starts_with(LEGO_PREFIX);
            address = line.split(['&', '_', '\\']).find(is_lego).map(str::to_uppercase);
        } else if let ["PortName", _, port] = line.split_whitespace().collect::<Vec<_>>()[..]
            && address.is_some()
        {
            devices.push(Device::bluetooth(port, None, address.take()));
        }
    }
    devices
}

/// What a system tool prints; nothing if it is missing. `bluetoothctl` hangs without its service.
fn output_of(program: &str, arguments: &[&str]) -> String {
    let run = || -> std::io::Result<Vec<u8>> {
        let mut file = tempfile::tempfile()?;
        let mut command = Command::new(program);
        command
            .args(arguments)
            .stdin(Stdio::null())
            .stdout(file.try_clone()?)
            .stderr(Stdio::null());
        let mut child = command.spawn()?;
        let deadline = Instant::now() + TOOL_TIME;
        while child.try_wait()?.is_none() {
            if Instant::now() > deadline {
                child.kill()?;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        let mut bytes = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut bytes).map(|_| bytes)
    };
    String::from_utf8_lossy(&run().unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ports(devices: Vec<Device>) -> Vec<String> {
        devices.into_iter().map(|device| device.port).collect()
    }

    #[test]
    fn only_ports_that_look_like_a_brick_are_listed() {
        let known = "Device 00:16:53:0A:0B:0C My NXT\nDevice 11:22:33:44:55:66 NXT headphones\n";
        assert_eq!(ports(from_bluetoothctl(known)), ["00:16:53:0A:0B:0C"]);

        let mac =
            ["cu.Bluetooth-Incoming-Port", "cu.Bob-DevB-1", "cu.NXT", "tty.NXT", "cu.usbmodem1"];
        let found = from_mac_devices(&mac.map(String::from));
        assert_eq!(ports(found), ["/dev/cu.Bob-DevB-1", "/dev/cu.NXT"]);

        let entry = |address: &str, port: &str| {
            format!(
                "\r\nHKEY_LOCAL_MACHINE\\SYSTEM\\CurrentControlSet\\Enum\\BTHENUM\\{{00001101}}_LOCALMFG&0002\
                 \\7&2a9b&0&{address}_C00000000\\Device Parameters\r\n    PortName    REG_SZ    {port}\r\n"
            )
        };
        let registry = entry("000000000000", "COM4") + &entry("0016530A0B0C", "COM5");
        assert_eq!(ports(from_registry(&registry)), ["COM5"]);

        let sysfs = tempfile::tempdir().unwrap();
        for (name, address) in
            [("rfcomm0", "11:22:33:44:55:66\n"), ("rfcomm1", "00:16:53:0a:0b:0c\n")]
        {
            std::fs::create_dir(sysfs.path().join(name)).unwrap();
            std::fs::write(sysfs.path().join(name).join("address"), address).unwrap();
        }
        assert_eq!(ports(from_sysfs(sysfs.path().to_str().unwrap())), ["/dev/rfcomm1"]);
    }

    #[test]
    fn the_only_brick_is_chosen_and_several_are_listed() {
        let census = |usb: &[&str], paired: &str| {
            let bricks = usb.iter().map(|serial| serial.to_string()).collect();
            let mut census = Census::of_usb(Bus { bricks, boot_loaders: 0 });
            census.add("Bluetooth", from_bluetoothctl(paired));
            census
        };
        let (a, b) = ("Device 00:16:53:00:00:0A A\n", "Device 00:16:53:00:00:0B B\n");
        let both = census(&["00165300000A"], a).only_brick(|_| true).unwrap();
        assert_eq!(ports(both), ["usb:00165300000A", "00:16:53:00:00:0A"]);

        let class = census(&["00165300000C"], &format!("{a}{b}"));
        let named = |name, asked: &str| class.named(name, |_| Some(asked.to_owned())).map(ports);
        assert_eq!(named("b", "Cat").unwrap(), ["00:16:53:00:00:0B"]);
        assert_eq!(named("cat", "Cat").unwrap(), ["usb:00165300000C"]);
        assert!(
            named("A", "A").unwrap_err().to_string().contains("several")
                && named("D", "Cat").is_err()
        );

        let two = census(&[], &format!("{a}{b}"));
        let is_b = |device: &Device| device.port.ends_with('B');
        assert_eq!(ports(two.only_brick(is_b).unwrap()), ["00:16:53:00:00:0B"]);
        let several = two.only_brick(|_| true).unwrap_err().to_string();
        assert!(several.ends_with("several bricks: 00:16:53:00:00:0A, 00:16:53:00:00:0B"));

        let none = census(&[], "").only_brick(|_| true).unwrap_err().to_string();
        assert!(none.ends_with("looked at USB, at Bluetooth"), "{none}");
        let clicking = Census::of_usb(Bus { bricks: vec![], boot_loaders: 1 });
        assert!(clicking.only_brick(|_| true).unwrap_err().to_string().contains("boot loader"));
    }
}
