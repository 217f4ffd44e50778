//! `command-line`, rewritten to a table of flags for the prelude's parser.

use super::faults::{expected, unsupported};
use super::fill::{built_in, fill};
use super::forms::Use;
use super::{Expander, Result};
use crate::object::Syntax;

impl Expander<'_> {
    pub(super) fn command_line(&mut self, form: &Use) -> Result<Syntax> {
        let span = form.span;
        let (mut program, mut arguments) =
            (fill!(span, "(%program-name)"), fill!(span, "(current-command-line-arguments)"));
        let (mut usage, mut groups, mut postscript) = (Vec::new(), Vec::new(), Vec::new());
        let (mut formals, mut body) = (fill!(span, "()"), fill!(span, "(void)"));
        let mut rest = form.parts;
        while let Some(marker) = rest.split_off_first() {
            let count = rest.iter().take_while(|part| part.keyword().is_none()).count();
            match (marker.keyword(), rest.split_off(..count).unwrap_or_default()) {
                (Some("program"), [name]) => program = name.clone(),
                (Some("argv"), [given]) => arguments = given.clone(),
                (Some("usage-help"), lines) => usage.extend_from_slice(lines),
                (Some("ps"), lines) => postscript.extend_from_slice(lines),
                (Some("help-labels"), lines) => groups.push(fill!(span, "(list 'labels $0)", lines)),
                (Some(kind @ ("multi" | "once-each" | "once-any" | "final")), flags) => {
                    let flags = flags.iter().map(flag).collect::<Result<Vec<_>>>()?;
                    groups.push(fill!(span, "(list '$0 $1)", built_in(kind, span), flags));
                }
                (Some("args"), [names, forms @ ..]) if !forms.is_empty() => {
                    (formals, body) = (names.clone(), fill!(span, "(let () $0)", forms));
                }
                (Some("handlers"), _) => return Err(unsupported(marker.span, "`#:handlers` in `command-line`")),
                _ => return form.bad(),
            }
        }
        let pattern = "(apply (lambda $0 $1) (%parse-command-line $2 $3 '$0 (list $4) (list $5) (list $6)))";
        Ok(fill!(span, pattern, formals, body, program, arguments, usage, groups, postscript))
    }
}

/// `[flags parameter ... help body ...]`, where the flags and the help are each a string or a list.
fn flag(clause: &Syntax) -> Result<Syntax> {
    let malformed = || expected(clause, "a flag: `[(\"-f\" ...) parameter ... \"help\" body ...]`");
    let Some([spellings, rest @ ..]) = clause.list() else { return Err(malformed()) };
    if let Some(arrow) = rest.first().filter(|first| first.symbol() == Some("=>")) {
        return Err(unsupported(arrow.span, "`=>` in `command-line`"));
    }
    let (parameters, [help, body @ ..]) = rest.split_at(rest.iter().take_while(|it| it.name().is_some()).count())
    else {
        return Err(malformed());
    };
    let [spellings, help] = [spellings, help].map(|part| part.list().unwrap_or(part.as_ref()));
    let is_flag =
        |spelling: &Syntax| spelling.string().is_some_and(|text| text.len() > 1 && text.starts_with(['-', '+']));
    if spellings.is_empty() || !spellings.iter().all(is_flag) {
        return Err(malformed());
    }
    Ok(fill!(clause.span, "(%flag '($0) '($1) (list $2) (lambda ($1) $3))", spellings, parameters, help, body))
}
