//! Classes and cases of characters that Rust's own tables do not offer.

pub const CATEGORY_NAMES: [&str; 30] = [
    "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd", "Nl", "No", "Ps", "Pe", "Pi", "Pf", "Pd", "Pc", "Po", "Sc",
    "Sm", "Sk", "So", "Zs", "Zp", "Zl", "Cc", "Cf", "Cs", "Co", "Cn",
];

/// Its general category: one of [`CATEGORY_NAMES`].
pub fn category(character: char) -> &'static str {
    unicode_general_category::get_general_category(character).abbreviation()
}

/// A character whose capital is several characters stays as it is.
#[inline]
pub fn upcase(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_uppercase();
    }
    let mut capital = character.to_uppercase();
    if capital.len() == 1 { capital.next().unwrap_or(character) } else { character }
}

#[inline]
pub fn downcase(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    character.to_lowercase().next().unwrap_or(character)
}

pub fn foldcase(character: char) -> char {
    if matches!(character, 'İ' | 'ı') { character } else { downcase(upcase(character)) }
}

/// What a character becomes when a whole text is folded, which may be several characters.
pub fn folded(character: char) -> impl Iterator<Item = char> {
    character.to_uppercase().flat_map(char::to_lowercase)
}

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
