//! Images, and the display that `big-bang` shows them on.
//!
//! Only its exported functions refer to this module, so the linker drops whatever a program does
//! not use: all of it, the rasteriser if images are only made and measured, or the font if none
//! has text.

pub mod bitmaps;
mod font;
pub mod images;
mod keyboard;
mod keys;
pub mod raster;
mod screen;
mod terminal;
#[cfg(test)]
mod tests;
mod tty;
mod window;
pub mod world;

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::time::Instant;

use crate::value::Value;

/// Something that the user did. Keys and mouse actions have Racket's names.
#[derive(Clone, Debug, PartialEq)]
enum Event {
    Key(String),
    Release(String),
    Mouse(i64, i64, &'static str),
    /// The last image must be shown again.
    Redraw,
    Close,
    /// No more input will come, though the world may go on ticking.
    InputEnded,
}

trait Display {
    fn show(&mut self, image: Value) -> io::Result<()>;

    /// The next event, or none if the deadline comes first.
    fn next_event(&mut self, deadline: Option<Instant>) -> io::Result<Option<Event>>;

    /// Whether somebody can see it, and so may want to look at the last frame.
    fn is_visible(&self) -> bool;
}

/// Waits until there is something to read, and gives false if the deadline comes first.
fn wait_for(descriptor: BorrowedFd, deadline: Option<Instant>) -> bool {
    loop {
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let milliseconds = left.map_or(-1, |left| left.as_micros().div_ceil(1000).min(1 << 30) as i32);
        let mut request = libc::pollfd { fd: descriptor.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: it only uses the one structure.
        let ready = unsafe { libc::poll(&mut request, 1, milliseconds) };
        if ready >= 0 || io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
            return ready != 0;
        }
    }
}
