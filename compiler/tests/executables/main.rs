//! What built programs do in the world: the games, windows and terminals, and running out of things.

#[path = "../common/mod.rs"]
mod common;
mod endings;
mod games;
mod shipping;
mod support;
mod terminal;
mod traces;
mod window;
