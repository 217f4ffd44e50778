//! Where a match can start, so that a search passes over the other places without running the machine.

use super::Text;
use super::class::Class;
use super::compile::Step;
use super::parse::Simple;

pub(super) struct Openings {
    /// Bit `n` is set if a match may start with the ASCII character `n`. Any other may start one too.
    ascii: u128,
    /// Whether a match may start anywhere, whatever comes next.
    anywhere: bool,
    /// Whether a match may start after the start of the text.
    later: bool,
}

impl Openings {
    /// Follows every way up to its first character.
    pub fn of(steps: &[Step]) -> Openings {
        let mut openings = Openings { ascii: 0, anywhere: false, later: false };
        let (mut waiting, mut seen) = (vec![0], vec![false; steps.len()]);
        while let Some(step) = waiting.pop() {
            match &steps[step] {
                _ if std::mem::replace(&mut seen[step], true) => {}
                Step::Simple(Simple::Start { of_line: false }) => {}
                Step::Simple(Simple::OneOf(class)) => openings.add(class),
                Step::Span(class) => {
                    openings.add(class);
                    waiting.push(step + 1);
                }
                Step::Mark(_) | Step::Close(_) | Step::Moved(_) | Step::Simple(Simple::WordBoundary(_)) => {
                    waiting.push(step + 1)
                }
                Step::Fork(first, second) => waiting.extend([first, second]),
                Step::Jump(target) => waiting.push(*target),
                Step::Simple(_) | Step::Trial { .. } | Step::Done => (openings.anywhere, openings.later) = (true, true),
            }
        }
        openings
    }

    fn add(&mut self, class: &Class) {
        self.ascii |= class.ascii_members();
        self.later = true;
    }

    /// The first place worth trying, from `from` on.
    pub fn next(&self, text: &mut impl Text, from: usize) -> Option<usize> {
        if from == 0 || !self.later {
            return (from == 0).then_some(0);
        }
        if self.anywhere {
            return text.unit(from - 1).and(Some(from));
        }
        let opens = |next: char| !next.is_ascii() || self.ascii >> u32::from(next) & 1 != 0;
        (from..).map_while(|at| text.unit(at)).position(opens).map(|skipped| from + skipped)
    }
}
