//! The options of a struct type and of its fields.

use scvc_core::Field;
use scvc_scalars::Datum;

use crate::expand::faults::{expect_list, expect_name, expected, fault, unsupported};
use crate::expand::{Result, prelude};
use crate::object::Syntax;

#[derive(Default)]
pub struct Options<'s> {
    pub mutable: bool,
    pub transparent: bool,
    pub is_prefab: bool,
    pub is_sealed: bool,
    /// For the library's objects, classes and interfaces. A client may give such a type properties, by a subtype.
    pub is_labelled: bool,
    pub constructor: Option<&'s Syntax>,
    pub hides_constructor: bool,
    /// Another name for the type.
    pub type_name: Option<&'s Syntax>,
    /// Whether the struct's own name is only its constructor.
    pub hides_type: bool,
    pub guard: Option<&'s Syntax>,
    pub auto_value: Option<&'s Syntax>,
    pub properties: Vec<Property<'s>>,
    // These three are computed when the form runs.
    pub computed_parent: Option<&'s Syntax>,
    pub inspector: Option<&'s Syntax>,
    pub reflection_name: Option<&'s Syntax>,
}

pub enum Property<'s> {
    /// A property and its value.
    Plain(&'s Syntax, &'s Syntax),
    /// A generic interface and the definitions of its methods.
    Methods(&'s Syntax, &'s [Syntax]),
}

pub fn parse_options(mut rest: &[Syntax]) -> Result<Options<'_>> {
    let mut options = Options::default();
    while let Some(option) = rest.split_off_first() {
        let mut operand = || rest.split_off_first().ok_or_else(|| expected(option, "a value after this keyword"));
        match option.keyword().ok_or_else(|| expected(option, "an option such as `#:transparent`"))? {
            "mutable" => options.mutable = true,
            "transparent" => options.transparent = true,
            "prefab" => (options.transparent, options.is_prefab) = (true, true),
            "authentic" => {}
            "labelled" if prelude::contains(option.span) => options.is_labelled = true,
            "sealed" => options.is_sealed = true,
            "inspector" => match operand()? {
                none if none.literal() == Some(&Datum::Boolean(false)) => options.transparent = true,
                inspector => options.inspector = Some(inspector),
            },
            "guard" => options.guard = Some(operand()?),
            "auto-value" => options.auto_value = Some(operand()?),
            "super" => options.computed_parent = Some(operand()?),
            "reflection-name" => options.reflection_name = Some(operand()?),
            "extra-constructor-name" => options.constructor = Some(operand()?),
            "constructor-name" => (options.constructor, options.hides_constructor) = (Some(operand()?), true),
            "extra-name" => options.type_name = Some(operand()?),
            "name" => (options.type_name, options.hides_type) = (Some(operand()?), true),
            "omit-define-syntaxes" => options.hides_type = true,
            "property" => options.properties.push(Property::Plain(operand()?, operand()?)),
            "methods" => {
                options.properties.push(Property::Methods(operand()?, expect_list(operand()?, "a list of methods")?));
            }
            "omit-define-values" => return Err(unsupported(option.span, "`#:omit-define-values` on a struct")),
            other => {
                let known = ["#:mutable", "#:transparent", "#:guard", "#:constructor-name", "#:property", "#:methods"];
                return Err(fault(option.span, format!("`#:{other}` is not an option of a struct"))
                    .suggest(&format!("#:{other}"), known.into_iter()));
            }
        }
        if options.is_prefab && (options.guard.is_some() || options.is_sealed || !options.properties.is_empty()) {
            return Err(fault(option.span, "a `#:prefab` type can have no guard or property, and cannot be sealed"));
        }
    }
    Ok(options)
}

/// The fields, and how many of them are not `#:auto`. Those come first.
pub fn parse_fields(fields: &Syntax, all_mutable: bool) -> Result<(Vec<Field>, usize)> {
    let (mut parsed, mut given) = (Vec::new(), 0);
    for field in expect_list(fields, "a list of fields")? {
        let (name, options) = field.list().and_then(<[_]>::split_first).unwrap_or((field, &[]));
        if let Some(other) = options.iter().find(|option| !matches!(option.keyword(), Some("mutable" | "auto"))) {
            return Err(expected(other, "`#:mutable` or `#:auto`"));
        }
        let has = |wanted| options.iter().any(|option| option.keyword() == Some(wanted));
        if !has("auto") && given < parsed.len() {
            return Err(fault(field.span, "only `#:auto` fields can follow an `#:auto` field"));
        }
        given += usize::from(!has("auto"));
        let name = expect_name(name, "the field")?.text.to_string();
        parsed.push(Field { name, mutable: all_mutable || has("mutable") });
    }
    Ok((parsed, given))
}
