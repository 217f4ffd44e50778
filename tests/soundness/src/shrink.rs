//! Makes a program small while it still shows its fault.

use crate::Subject;
use crate::outline::Form;

/// How far down to look for a part that can stand for the whole.
const HOISTED: usize = 12;

/// Drops a form, or puts one of its parts or a zero in its place, until none of that keeps the fault
/// or the tries are used up. Outer forms go first, as they hold the most.
pub(crate) fn shrink(mut best: Subject, mut tries: usize, mut is_faulty: impl FnMut(&Subject) -> bool) -> Subject {
    let (mut position, mut fruitless) = (0, 0);
    loop {
        let whole = Form::of(&best.source);
        let forms = whole.inner();
        if fruitless >= forms.len() || tries == 0 {
            let tidy = Subject { source: tidied(&best.source), ..best.clone() };
            return if is_faulty(&tidy) { tidy } else { best };
        }
        position %= forms.len();
        let form = forms[position];
        let hoisted = form.inner().into_iter().take(HOISTED).map(|part| part.text(&best.source));
        let shorter = ["", "0"].into_iter().chain(hoisted).filter(|text| text.len() < form.range.len());
        let smaller = shorter
            .map(|text| Subject { source: form.replaced(&best.source, text), ..best.clone() })
            .filter(|candidate| candidate.expand().is_ok())
            .take(tries)
            .inspect(|_| tries -= 1)
            .find(&mut is_faulty);
        match smaller {
            Some(smaller) => (best, fruitless) = (smaller, 0),
            None => (position, fruitless) = (position + 1, fruitless + 1),
        }
    }
}

/// Closes the gaps that dropped forms left.
fn tidied(source: &str) -> String {
    let line = |line: &str| {
        let indent = if line.starts_with(' ') { "  " } else { "" };
        format!("{indent}{}\n", line.split_whitespace().collect::<Vec<_>>().join(" ").replace(" )", ")"))
    };
    source.lines().filter(|line| !line.trim().is_empty()).map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_fault_is_left() {
        let source = "(define (f x) (if (pair? x) (+ 1 (string-length x)) 2))\n(displayln (f 3))".into();
        let subject = Subject { name: "long.sch".into(), source, ..Subject::default() };
        let small = shrink(subject, 1000, |candidate| candidate.source.contains("(string-length"));
        assert_eq!(small.source, "(string-length)\n");
    }
}
