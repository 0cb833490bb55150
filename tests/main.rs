//! The product from outside. These are one binary, since each more would be built and linked anew.
#![cfg(feature = "cli")]

mod common;
mod coverage;
mod layout;
mod manual;
mod maps;
mod released;
mod robot;
mod routes;
mod studio;
