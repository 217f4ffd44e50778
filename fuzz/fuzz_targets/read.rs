//! Any bytes are read or refused with a valid place, and what is read can be written and read again.

#![no_main]

use scvc_scalars::read::Text;
use scvc_syntax::read::{decode, read_form, read_forms, read_header};
use scvc_syntax::source::FileId;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes.to_vec()) else { return };
    let mut input = Text::new(&text);
    match read_header(&mut input, FileId(0)).and_then(|_| read_forms(&mut input, FileId(0))) {
        Err(diagnostic) => {
            let span = diagnostic.span.expect("a fault in the text has a place");
            assert!(text.get(span.start as usize..span.end as usize).is_some(), "{diagnostic:?}");
        }
        Ok(forms) => {
            for written in forms.iter().filter_map(|form| form.datum()).map(|datum| datum.to_string()) {
                let again = read_form(&mut Text::new(&written), FileId(0)).ok().flatten();
                assert_eq!(again.and_then(|form| form.datum()).map(|datum| datum.to_string()), Some(written));
            }
        }
    }
});
