//! Calls that Racket's library accepts and the prelude does not. They are scvc's limit, so they are
//! refused when the program is built, and not reported as its own errors.

use std::rc::Rc;

use scvc_core::source::Span;

use super::call::Argument;
use super::faults::unsupported;
use super::lambda::Function;
use super::libraries::{public_name, signature};
use super::prelude::{Builtin, Kind, Parsed};
use super::{Expander, Result};

impl Expander<'_> {
    pub(super) fn refuse_shortfall(&mut self, builtin: Builtin, arguments: &[Argument], span: Span) -> Result<()> {
        let keywords: Vec<&str> = arguments.iter().filter_map(|argument| argument.keyword).collect();
        let count = arguments.len() - keywords.len();
        if !signature(builtin.name).is_some_and(|signature| accepts(signature, count, &keywords)) {
            return Ok(());
        }
        let clauses = self.written_clauses(builtin)?;
        if clauses.is_empty() || clauses.iter().any(|clause| clause.accepts(count, &keywords)) {
            return Ok(());
        }
        let parameters = || clauses.iter().flat_map(|clause| &clause.parameters);
        let is_missing = |keyword: &&str| parameters().all(|parameter| parameter.keyword.as_deref() != Some(*keyword));
        let missing: Vec<String> = keywords.into_iter().filter(is_missing).map(|it| format!("`#:{it}`")).collect();
        let what = match count {
            _ if !missing.is_empty() => missing.join(" and "),
            1 => "1 argument".into(),
            _ => format!("{count} arguments"),
        };
        Err(unsupported(span, format!("`{}` with {what}", public_name(builtin.name))))
    }

    /// The ways to call a built-in function. There are none for one that an expression computes.
    fn written_clauses(&mut self, builtin: Builtin) -> Result<Vec<Rc<Function>>> {
        match builtin.definition.filter(|definition| definition.kind == Kind::Shared) {
            Some(definition) => match self.parsed(definition)? {
                Parsed::Function(clauses) => Ok(clauses.to_vec()),
                _ => Ok(Vec::new()),
            },
            None => self.clauses_of(builtin),
        }
    }
}

/// Whether a function with this signature in `libraries/exports.txt` accepts a call.
fn accepts(signature: &str, count: usize, keywords: &[&str]) -> bool {
    let words = || signature.split(' ');
    let admits_count = |word: &str| match word.strip_suffix('+') {
        Some(least) => least.parse().is_ok_and(|least: usize| count >= least),
        None => word.parse() == Ok(count),
    };
    let accepted = || words().filter_map(|word| word.trim_start_matches('!').strip_prefix("#:"));
    let mut required = words().filter_map(|word| word.strip_prefix("!#:"));
    words().any(admits_count)
        && keywords.iter().all(|given| accepted().any(|keyword| keyword == *given || keyword == "..."))
        && required.all(|keyword| keywords.contains(&keyword))
}

#[cfg(test)]
mod tests {
    use super::accepts;

    #[test]
    fn a_signature_admits_counts_and_keywords() {
        assert!(accepts("1 3+", 1, &[]) && accepts("1 3+", 9, &[]) && !accepts("1 3+", 2, &[]));
        assert!(accepts("2 #:key", 2, &["key"]) && !accepts("2 #:key", 2, &["other"]));
        assert!(accepts("0 !#:key", 0, &["key"]) && !accepts("0 !#:key", 0, &[]));
        assert!(accepts("1+ #:...", 1, &["any", "other"]));
    }
}
