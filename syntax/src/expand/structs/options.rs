//! The options of a struct type and of its fields.

use scvc_core::Field;
use scvc_scalars::Datum;

use crate::expand::Result;
use crate::expand::faults::{expect_name, expected, fault, unsupported};
use crate::object::Syntax;

#[derive(Default)]
pub struct Options<'s> {
    pub mutable: bool,
    pub transparent: bool,
    pub is_sealed: bool,
    pub parent: Option<&'s Syntax>,
    pub constructor: Option<&'s Syntax>,
    pub hides_constructor: bool,
    pub guard: Option<&'s Syntax>,
}

const UNSUPPORTED_OPTIONS: [&str; 11] = [
    "prefab",
    "property",
    "methods",
    "auto-value",
    "inspector",
    "super",
    "name",
    "extra-name",
    "reflection-name",
    "omit-define-syntaxes",
    "omit-define-values",
];

pub fn parse_options(mut rest: &[Syntax]) -> Result<Options<'_>> {
    let mut options = Options::default();
    while let Some(option) = rest.split_off_first() {
        let mut operand = || rest.split_off_first().ok_or_else(|| expected(option, "a value after this keyword"));
        match option.keyword().ok_or_else(|| expected(option, "an option such as `#:transparent`"))? {
            "mutable" => options.mutable = true,
            "transparent" => options.transparent = true,
            "authentic" => {}
            "sealed" => options.is_sealed = true,
            "inspector" if operand()?.literal() == Some(&Datum::Boolean(false)) => options.transparent = true,
            "guard" => options.guard = Some(operand()?),
            "extra-constructor-name" => options.constructor = Some(operand()?),
            "constructor-name" => (options.constructor, options.hides_constructor) = (Some(operand()?), true),
            other if UNSUPPORTED_OPTIONS.contains(&other) => {
                return Err(unsupported(option.span, format!("`#:{other}` on a struct")));
            }
            other => {
                let known = ["#:mutable", "#:transparent", "#:guard", "#:constructor-name"].into_iter();
                return Err(fault(option.span, format!("`#:{other}` is not an option of a struct"))
                    .suggest(&format!("#:{other}"), known));
            }
        }
    }
    Ok(options)
}

pub fn parse_field(field: &Syntax, all_mutable: bool) -> Result<Field> {
    let (name, options) = field.list().and_then(<[_]>::split_first).unwrap_or((field, &[]));
    for option in options {
        match option.keyword() {
            Some("mutable") => {}
            Some("auto") => return Err(unsupported(option.span, "`#:auto` fields")),
            _ => return Err(expected(option, "`#:mutable`")),
        }
    }
    Ok(Field { name: expect_name(name, "the field")?.text.to_string(), mutable: all_mutable || !options.is_empty() })
}
