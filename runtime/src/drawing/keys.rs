//! Racket's names for keys, from what X11 and terminals send.

use super::Event;

pub const WHEEL: [&str; 4] = ["wheel-up", "wheel-down", "wheel-left", "wheel-right"];
const ESCAPE: u8 = 0x1B;

/// The name for an X11 key symbol.
pub fn of_symbol(symbol: u32) -> Option<String> {
    let name = match symbol {
        0xFFB0..=0xFFB9 => return Some(format!("numpad{}", symbol - 0xFFB0)),
        0xFFBE..=0xFFD5 => return Some(format!("f{}", symbol - 0xFFBD)),
        0xFF91..=0xFF94 => return Some(format!("f{}", symbol - 0xFF90)),
        0xFF8D => "numpad-enter",
        0xFFAA => "multiply",
        0xFFAB => "add",
        0xFFAD => "subtract",
        0xFFAF => "divide",
        0xFF13 => "pause",
        0xFF1B => "escape",
        0xFF50 | 0xFF95 => "home",
        0xFF51 | 0xFF96 => "left",
        0xFF52 | 0xFF97 => "up",
        0xFF53 | 0xFF98 => "right",
        0xFF54 | 0xFF99 => "down",
        0xFF55 | 0xFF9A => "prior",
        0xFF56 | 0xFF9B => "next",
        0xFF57 | 0xFF9C => "end",
        0xFF63 | 0xFF9E => "insert",
        0xFFE1 => "shift",
        0xFFE2 => "rshift",
        0xFFE3 => "control",
        0xFFE4 => "rcontrol",
        0xFFFF | 0xFF9F => "\u{7F}",
        _ => return xkeysym::Keysym::new(symbol).key_char().map(String::from),
    };
    Some(name.into())
}

/// The first thing in a terminal's input: how many bytes it takes, and the event if it is a known one.
/// Gives nothing if more bytes may belong to it, unless `complete` says that none are coming.
/// A mouse event is in cells, from zero.
pub fn decode(bytes: &[u8], complete: bool) -> Option<(usize, Option<Event>)> {
    let key = |name: &str| Some(Event::Key(name.into()));
    match bytes {
        [] => None,
        [ESCAPE, b'[' | b'O', rest @ ..] => match rest.iter().position(|byte| (0x40..=0x7E).contains(byte)) {
            Some(end) => Some((end + 3, sequence(str::from_utf8(&rest[..end]).unwrap_or_default(), rest[end]))),
            None => complete.then_some((bytes.len(), None)),
        },
        [ESCAPE] if !complete => None,
        [ESCAPE, ..] => Some((1, key("escape"))),
        [b'\n', ..] => Some((1, key("\r"))),
        [0x7F, ..] => Some((1, key("\u{8}"))),
        _ => match bytes.utf8_chunks().next()?.valid().chars().next() {
            Some(character) => Some((character.len_utf8(), Some(Event::Key(character.into())))),
            None => (complete || bytes.len() >= 4).then_some((1, None)),
        },
    }
}

fn sequence(parameters: &str, last: u8) -> Option<Event> {
    if let Some(report) = parameters.strip_prefix('<') {
        return mouse(report, last == b'M');
    }
    let name = match (last, parameters.split(';').next()?) {
        (b'A', _) => "up",
        (b'B', _) => "down",
        (b'C', _) => "right",
        (b'D', _) => "left",
        (b'H', _) | (b'~', "1" | "7") => "home",
        (b'F', _) | (b'~', "4" | "8") => "end",
        (b'P'..=b'S', _) => return Some(Event::Key(format!("f{}", last - b'O'))),
        (b'~', "2") => "insert",
        (b'~', "3") => "\u{7F}",
        (b'~', "5") => "prior",
        (b'~', "6") => "next",
        _ => return None,
    };
    Some(Event::Key(name.into()))
}

/// A report in xterm's SGR form: `buttons;column;row`.
fn mouse(report: &str, pressed: bool) -> Option<Event> {
    const MOTION: u16 = 32;
    const WHEEL_TURN: u16 = 64;
    const NO_BUTTON: u16 = 3;
    let numbers: Vec<u16> = report.split(';').map(|number| number.parse().ok()).collect::<Option<_>>()?;
    let [buttons, column, row] = numbers[..] else { return None };
    let action = match buttons & (MOTION | WHEEL_TURN) {
        0 if pressed => "button-down",
        0 => "button-up",
        MOTION if buttons % 4 == NO_BUTTON => "move",
        MOTION => "drag",
        _ => return Some(Event::Key(WHEEL[usize::from(buttons % 4)].into())),
    };
    Some(Event::Mouse(i64::from(column) - 1, i64::from(row) - 1, action))
}
