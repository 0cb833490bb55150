//! The ways to a real brick: USB, serial ports and RFCOMM, and finding bricks on them.

mod address;
mod discover;
mod port;
#[cfg(target_os = "linux")]
mod rfcomm;
mod serial;
mod usb;

#[cfg(feature = "cli")]
pub(crate) use discover::BOOT_LOADER_HELP;
#[cfg(feature = "cli")]
pub(crate) use discover::Census;
pub use discover::Device;
#[cfg(feature = "cli")]
pub(crate) use usb::{DRIVER_HELP, UDEV_HELP, scan};
