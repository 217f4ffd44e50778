//! Classes of characters that Rust's own tables do not offer.

pub use unicode_general_category::GeneralCategory as Category;
pub use unicode_general_category::get_general_category as category;

/// Whether it leaves a mark. Rust's test for what its debug output escapes tells nearly the same
/// as the general category, from a table that every program links anyway.
pub fn is_graphic(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_graphic();
    }
    // After another character, a combining mark is not escaped.
    !character.is_whitespace() && String::from_iter(['a', character]).escape_debug().count() == 2
}

/// Whether it is horizontal white space.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}
