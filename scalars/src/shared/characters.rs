//! Classes and cases of characters.

pub use crate::unicode::{downcase as char_downcase, is_blank, is_graphic, upcase as char_upcase};
use crate::{Datum, unicode};

macro_rules! tests {
    ($($function:ident => $method:ident),*) => {$(
        pub fn $function(character: char) -> bool {
            character.$method()
        }
    )*};
}

tests! {
    is_alphabetic => is_alphabetic, is_numeric => is_numeric, is_whitespace => is_whitespace,
    is_upper_case => is_uppercase, is_lower_case => is_lowercase
}

/// The Turkish dotted and dotless letters fold to themselves.
pub fn char_foldcase(character: char) -> char {
    unicode::foldcase(character)
}

/// Whether the name of its general category starts with this capital.
pub fn is_of_class(character: char, class: char) -> bool {
    unicode::category(character).starts_with(class)
}

pub fn char_category(character: char) -> Datum {
    Datum::Symbol(unicode::category(character).to_ascii_lowercase())
}
