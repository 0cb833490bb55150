//! Prints the NXC header of the constants that the brick shares with the computer.

#[expect(dead_code, reason = "only the header is wanted here")]
#[path = "../src/constants/mod.rs"]
mod constants;

fn main() {
    print!("{}", constants::nxc_header());
}
