//! Examines one subject after another, and writes each disagreement out as a small test.

use scvc_eval::Ending;

use crate::shrink::shrink;
use crate::subject::FILE_MARK;
use crate::{Count, Disagreement, Effort, Net, Subject, Tally};

#[derive(Default)]
pub struct Hunt {
    pub tally: Tally,
    /// How many smaller programs to try for each disagreement.
    pub shrinking: usize,
}

impl Hunt {
    /// Gives a test file if the subject shows a fault.
    pub fn examine(&mut self, net: &Net, subject: &Subject) -> Option<String> {
        let fault = net.examine(subject, &mut self.tally).err()?;
        self.tally.add(Count::Disagreements, true);
        let note = match net.effort {
            Effort::Usual => String::new(),
            Effort::Budget(budget) => format!(";; flags: --budget={budget}\n"),
            Effort::Simple => ";; flags: --simple\n".into(),
        };
        Some(note + &self.shrunk(net, subject, fault))
    }

    fn shrunk(&self, net: &Net, subject: &Subject, fault: Disagreement) -> String {
        let inputs =
            fault.input.clone().map_or_else(|| subject.inputs.iter().take(1).cloned().collect(), |one| vec![one]);
        let subject = Subject { inputs, ..subject.clone() };
        let recurs = |net: &Net, subject: &Subject| {
            net.examine(subject, &mut Tally::default()).err().filter(|again| again.kind == fault.kind)
        };
        let mut nets = net.narrowings().into_iter().filter(|_| self.shrinking > 0 && subject.expand().is_ok());
        let Some(net) = nets.find(|net| recurs(net, &subject).is_some()) else {
            return test_file(&subject, &fault);
        };
        let small = shrink(subject, self.shrinking, |candidate| recurs(&net, candidate).is_some());
        test_file(&small, &recurs(&net, &small).unwrap_or(fault))
    }
}

/// In the form that `tests/README.md` describes. What it expects is what the evaluator did.
fn test_file(subject: &Subject, fault: &Disagreement) -> String {
    let comment = |mark: &str, text: &str| text.lines().map(|line| format!("{mark} {line}\n")).collect::<String>();
    let input = subject.inputs.first().map_or("", String::as_str);
    let outcome = subject.expand().ok().map(|program| scvc_eval::run(&program, &subject.settings(input)));
    let expectation = match outcome.as_ref().map(|outcome| &outcome.ending) {
        Some(Ending::Raised { message, .. }) => format!("error {}", message.lines().next().unwrap_or_default()),
        _ => "output".into(),
    };
    let (main, others) = subject.source.split_at(subject.source.find(FILE_MARK).unwrap_or(subject.source.len()));
    let code = main.split_inclusive('\n').filter(|line| !line.starts_with(";;"));
    [
        comment(";; expect:", &expectation),
        comment(";; stdin:", input),
        comment(";; args:", &subject.arguments.join(" ")),
        comment(";;", &format!("In {}, {}:\n{}", subject.name, fault.kind, fault.detail)),
        code.collect(),
        comment(";;>", outcome.as_ref().map_or("", |outcome| &outcome.output)),
        others.into(),
    ]
    .concat()
}
