//! The lines of a blame message that lead from a contract to its part, in Racket's words.

use scvc_core::{Arrow, Contract, Expr, SiteId};
use scvc_scalars::Datum;

use crate::contracts::analysis::{Analysis, Flatness, Made};
use crate::contracts::code::{IntoExpr, number};

#[derive(Clone)]
pub struct Step {
    /// The check that it leads to.
    pub slot: SiteId,
    /// The innermost first.
    pub lines: Vec<String>,
}

impl Step {
    /// A check that the message shows as one of the contract around it.
    pub fn silent(slot: SiteId) -> Step {
        Step { slot, lines: Vec::new() }
    }
}

/// At run time a step is a list of its slot and its lines.
impl IntoExpr for Step {
    fn expr(self) -> Expr {
        let lines = self.lines.into_iter().map(Datum::String);
        Datum::List([number(self.slot.index())].into_iter().chain(lines).collect()).expr()
    }
}

pub fn into_part(analysis: &Analysis, made: &Made, index: usize) -> Step {
    let slot = made.slots()[index];
    let line = match made.contract {
        Contract::And(_) if analysis.flatness(made.term) != Flatness::NotFlat => "an and/c case of".into(),
        Contract::And(_) => format!("the {} conjunct of", ordinal(index + 1)),
        Contract::Or(_) => "a part of the or/c of".into(),
        Contract::Cons(..) => ["the car of", "the cdr of"][index].into(),
        Contract::List(_) => format!("the {} element of", ordinal(index + 1)),
        Contract::Vector(_) => format!("the {} element of", ordinal(index)),
        Contract::ListOf { .. } | Contract::VectorOf(_) | Contract::SetOf(_) => "an element of".into(),
        Contract::Box(_) => "the content of".into(),
        Contract::Hash(..) => ["the keys of", "the values of"][index].into(),
        Contract::Struct(kind, _) => {
            let types =
                std::iter::successors(Some(&analysis.program[*kind]), |kind| Some(&analysis.program[kind.parent?]));
            let owner = types.take_while(|kind| index < kind.fields.len()).last().expect("the struct has this field");
            format!("the (#:selector {}-{}) field of", owner.name, owner.fields[index].name)
        }
        Contract::Function(arrows) => return Step { slot, lines: into_arrows(arrows, index) },
        _ => return Step::silent(slot),
    };
    Step { slot, lines: vec![line] }
}

fn into_arrows(arrows: &[Arrow], index: usize) -> Vec<String> {
    let mut parts =
        arrows.iter().enumerate().flat_map(|(case, arrow)| (0..arrow.parts().count()).map(move |at| (case, at)));
    let (case, index) = parts.nth(index).expect("the contract has this part");
    let is_argument = index < arrows[case].arguments().count();
    let which_case = (arrows.len() > 1 && is_argument).then(|| format!("the {} case of", ordinal(case + 1)));
    into_arrow(&arrows[case], index).into_iter().chain(which_case).collect()
}

fn into_arrow(arrow: &Arrow, index: usize) -> Option<String> {
    let name = arrow.parts().nth(index).and_then(|part| part.name.as_ref());
    let (positional, arguments) = (arrow.required.len() + arrow.optional.len(), arrow.arguments().count());
    if index < arguments {
        let which = match name {
            Some(name) => name.clone(),
            None if index < positional => ordinal(index + 1),
            None => arrow.keywords.get(index - positional).map_or("rest".into(), |at| format!("#:{}", at.keyword)),
        };
        return Some(format!("the {which} argument of"));
    }
    let result = (index - arguments).checked_sub(arrow.pre.len())?;
    arrow.results.as_ref()?.get(result)?;
    Some(name.map_or("the range of".into(), |name| format!("the {name} result of")))
}

fn ordinal(number: usize) -> String {
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}
