//! Taking over the terminal, and giving it back however the program ends.

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::mem;

use crate::global::Global;
use crate::ports::standard;
use crate::stop;

/// The alternate screen, without a cursor or wrapping, and with all of the mouse reported.
const ENTER: &[u8] = b"\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1003h\x1b[?1006h";
const LEAVE: &[u8] = b"\x1b[?1006l\x1b[?1003l\x1b[?7h\x1b[0m\x1b[?25h\x1b[?1049l";

static SAVED: Global<Cell<Option<libc::termios>>> = Global(Cell::new(None));

/// The terminal, for as long as it is in the mode for games.
pub struct Tty(());

impl Tty {
    /// Gives nothing unless both standard input and output are a terminal.
    pub fn take() -> Option<Tty> {
        // SAFETY: zeros are a valid `termios`, and the call only writes to it.
        let mut mode: libc::termios = unsafe { mem::zeroed() };
        if !io::stdout().is_terminal() || unsafe { libc::tcgetattr(libc::STDIN_FILENO, &mut mode) } != 0 {
            return None;
        }
        SAVED.set(Some(mode));
        stop::set_clean_up(Some(restore));
        // Ctrl-C stays a signal, so that it also ends a handler that loops. Ctrl-Z and Ctrl-\ would
        // leave the terminal in this mode, so they become keys.
        mode.c_lflag &= !(libc::ICANON | libc::ECHO | libc::IEXTEN);
        mode.c_iflag &= !(libc::IXON | libc::ICRNL);
        (mode.c_cc[libc::VMIN], mode.c_cc[libc::VTIME]) = (1, 0);
        (mode.c_cc[libc::VSUSP], mode.c_cc[libc::VQUIT]) = (libc::_POSIX_VDISABLE, libc::_POSIX_VDISABLE);
        // SAFETY: it only reads `mode`.
        unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &mode) };
        standard::flush().and_then(|()| standard::write_now(ENTER)).ok();
        Some(Tty(()))
    }

    /// Columns and rows.
    pub fn size(&self) -> (usize, usize) {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: this request only writes a `winsize`.
        unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
        if size.ws_col == 0 || size.ws_row == 0 { (80, 24) } else { (size.ws_col.into(), size.ws_row.into()) }
    }
}

impl Drop for Tty {
    fn drop(&mut self) {
        restore();
        stop::set_clean_up(None);
    }
}

/// Also drops unread input, so that keys meant for the game do not reach the shell.
fn restore() {
    if let Some(mode) = SAVED.get() {
        standard::write_now(LEAVE).ok();
        // SAFETY: it only reads `mode`.
        unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSAFLUSH, &mode) };
        SAVED.set(None);
    }
}
