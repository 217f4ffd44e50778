//! Contracts on procedures: `->`, `->*`, `->i`, `->d`, `case->` and `unconstrained-domain->`.

use super::builder::{Block, is, ordinal};
use super::dependency::Crossing;
use super::{Builder, Condition, Described, Meaning, Name, Property, in_dependency_order};
use crate::monitor::{Calls, Case, Complaint, Invoke, Part, Position, Register, Results, Spared, Step, Test, Wrap};
use crate::{Keyword, Signature, SiteId};

#[derive(Clone, Debug)]
pub struct Function {
    pub spelling: Spelling,
    /// `case->` has any number, and the others one.
    pub arrows: Vec<Arrow>,
    /// The site of the check that some arrow takes a call.
    pub site: SiteId,
    pub spares: Option<Spared>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spelling {
    Plain,
    Optional,
    Cases,
    Indy {
        is_chaperone: bool,
    },
    /// Its dependent parts are handed the values unchecked, and do not wait for them.
    Lax,
    /// Its arrow has only results.
    AnyDomain,
}

/// One way to call a function. Dependencies count the [arguments](Arrow::arguments) and then the results.
#[derive(Clone, Debug)]
pub struct Arrow {
    /// The site of the check of the number of results.
    pub site: SiteId,
    pub required: Vec<Described>,
    pub optional: Vec<Described>,
    /// Sorted by keyword.
    pub keywords: Vec<Keyword<Described>>,
    /// A contract on the list of further arguments.
    pub rest: Option<Described>,
    pub pre: Vec<Condition>,
    /// `None` is `any`: the procedure is called in tail position, and there is no `post`.
    pub results: Option<Vec<Described>>,
    pub post: Vec<Condition>,
}

impl Arrow {
    pub fn arguments(&self) -> impl Iterator<Item = &Described> {
        let keywords = self.keywords.iter().map(|keyword| &keyword.item);
        self.required.iter().chain(&self.optional).chain(keywords).chain(&self.rest)
    }

    /// The arguments and then the results.
    pub fn values(&self) -> impl Iterator<Item = &Described> {
        self.arguments().chain(self.results.iter().flatten())
    }

    pub fn signature(&self) -> Signature {
        let keywords = self.keywords.iter().map(|keyword| (keyword.keyword.clone(), keyword.required)).collect();
        Signature { required: self.required.len(), optional: self.optional.len(), keywords, rest: self.rest.is_some() }
    }

    /// Whether the contract of this result is computed before the call. As in Racket, it is if the result is
    /// named `_`, so that it can compare the state before and after.
    pub fn is_early(&self, result: &Described) -> bool {
        let of_arguments = |needs: &Vec<usize>| needs.iter().all(|&need| need < self.arguments().count());
        result.name.as_deref() == Some("_") && result.depends_on.as_ref().is_some_and(of_arguments)
    }

    /// Whether what is done with the results is the same for every call.
    pub fn has_fixed_range(&self) -> bool {
        self.post.is_empty() && self.results.iter().flatten().all(|result| result.depends_on.is_none())
    }
}

impl Function {
    /// The order in which to test some conditions and monitor some values, of which the first has the number `first`.
    /// It counts the conditions and then the values. Each comes as early as what it depends on allows.
    pub fn order(&self, conditions: &[Condition], values: &[&Described], first: usize) -> Vec<usize> {
        in_dependency_order(conditions.len() + values.len(), |index| {
            let needs =
                conditions.get(index).map_or_else(|| values[index - conditions.len()].needs(), |it| &it.depends_on);
            let waited_for = needs.iter().filter(|&&need| need >= first && self.spelling != Spelling::Lax);
            waited_for.map(|need| need - first + conditions.len()).collect()
        })
    }

    /// What the computed contract of an argument or a result must be, besides a contract.
    pub fn requires(&self) -> Option<Property> {
        (self.spelling == Spelling::Indy { is_chaperone: true }).then_some(Property::Chaperone)
    }

    pub(super) fn meaning(&self, mut builder: Builder) -> Meaning {
        let (who, is_chaperone) = match self.spelling {
            Spelling::Plain => ("->", true),
            Spelling::Optional => ("->*", true),
            Spelling::Cases => ("case->", true),
            Spelling::Indy { is_chaperone } => ("->i", is_chaperone),
            Spelling::Lax => ("->d", false),
            Spelling::AnyDomain => ("unconstrained-domain->", true),
        };
        let mut cases: Vec<Case> = (0..self.arrows.len()).map(|index| self.case(&mut builder, index)).collect();
        let (signatures, calls) = match self.spelling {
            Spelling::AnyDomain => (Vec::new(), Calls::Forwarded { step: cases.remove(0).step, any_arity: false }),
            _ => (
                cases.iter().map(|case| case.signature.clone()).collect(),
                Calls::Listed(cases, Position::silent(self.site).swapped()),
            ),
        };
        let tests = [is("procedure?")].into_iter().chain(signatures.iter().cloned().map(Test::Accepts));
        let mut block = Block::default();
        builder.bind(&mut block, Step::Require(Test::All(tests.collect()), Complaint::Arity(signatures)));
        let step = block.end(Step::Wrap(Box::new(Wrap { calls, spares: self.spares })));

        let dependent = self.arrows.iter().flat_map(Arrow::values).filter(|part| part.depends_on.is_some());
        let conditions = self.arrows.iter().flat_map(|arrow| arrow.pre.iter().chain(&arrow.post));
        let functions: Vec<usize> = dependent.map(|part| part.slot).chain(conditions.map(|it| it.slot)).collect();
        let meaning = builder.finish(who, step).with_other_operands(functions.clone()).higher_order(is_chaperone);
        let is_named = self.arrows.iter().flat_map(Arrow::values).any(|part| part.name.is_some());
        match self.spelling {
            _ if is_named || !functions.is_empty() => meaning.named(Name::AsWritten),
            Spelling::Indy { .. } | Spelling::Lax => meaning.named(Name::AsWritten),
            Spelling::AnyDomain => meaning,
            Spelling::Cases => meaning.named(Name::form(who, self.arrows.iter().map(|arrow| self.name(arrow)))),
            Spelling::Plain | Spelling::Optional => meaning.named(self.name(&self.arrows[0])),
        }
    }

    fn case(&self, builder: &mut Builder, index: usize) -> Case {
        let arrow = &self.arrows[index];
        let (parts, count): (Vec<_>, _) = (arrow.values().collect(), arrow.arguments().count());
        let mut values: Vec<_> =
            (0..parts.len()).map(|number| self.crossing(builder, index, parts[number], number)).collect();
        let mut before = Block::default();
        let arguments = self.cross_all(builder, &mut before, arrow, &mut values, false);
        for number in (count..parts.len()).filter(|&number| arrow.is_early(parts[number])) {
            let compute = builder.compute(&mut before, (parts[number], &values[number].at), &values, self.requires());
            values[number].contract = Some(Part::Computed(parts[number].slot, builder.bind(&mut before, compute)));
        }
        let originals: Vec<Register> = values.iter().map(|value| value.original).collect();
        let results = arrow.results.as_ref().map(|results| {
            let mut after = Block::default();
            let monitored = self.cross_all(builder, &mut after, arrow, &mut values, true);
            let needs = results.iter().flat_map(Described::needs).filter(|&&need| need < count);
            Results {
                registers: originals[count..].to_vec(),
                count: Position { lines: vec!["the range of".into()], ..Position::silent(arrow.site) },
                step: after.end(Step::Values(monitored)),
                needs: needs.map(|&need| originals[need]).collect(),
                is_shared: arrow.has_fixed_range().then(|| Builder::are_flat(results.iter().map(|it| it.slot))),
            }
        });
        let invoke = Step::Invoke(Box::new(Invoke { procedure: Register::VALUE, arguments, results }));
        Case { signature: arrow.signature(), parameters: originals[..count].to_vec(), step: before.end(invoke) }
    }

    /// Adds the checks from before or from after the call, and gives the arguments or the results as monitored.
    fn cross_all(
        &self,
        builder: &mut Builder,
        block: &mut Block,
        arrow: &Arrow,
        values: &mut [Crossing],
        is_after: bool,
    ) -> Vec<Register> {
        let (conditions, keyword, parts, first): (_, _, Vec<_>, _) = match is_after {
            false => (&arrow.pre, "#:pre", arrow.arguments().collect(), 0),
            true => (&arrow.post, "#:post", arrow.results.iter().flatten().collect(), arrow.arguments().count()),
        };
        let needs = arrow.pre.iter().chain(&arrow.post).flat_map(|condition| &condition.depends_on);
        let needs: Vec<&usize> = needs.chain(arrow.values().flat_map(Described::needs)).collect();
        let mut monitored = vec![Register::VALUE; parts.len()];
        for next in self.order(conditions, &parts, first) {
            let Some(index) = next.checked_sub(conditions.len()) else {
                builder.condition(block, (&conditions[next], keyword), values, !is_after);
                continue;
            };
            let is_needed = self.spelling != Spelling::Lax && needs.contains(&&(first + index));
            let step = builder.cross(block, (parts[index], first + index), values, self.requires(), is_needed);
            monitored[index] = builder.bind(block, step);
        }
        monitored
    }

    fn crossing(&self, builder: &mut Builder, case: usize, part: &Described, number: usize) -> Crossing {
        let arrow = &self.arrows[case];
        let positional = arrow.required.len() + arrow.optional.len();
        let keyword = number.checked_sub(positional).and_then(|index| arrow.keywords.get(index));
        let is_argument = number < positional + arrow.keywords.len() + usize::from(arrow.rest.is_some());
        let line = match (&part.name, keyword) {
            _ if self.spelling == Spelling::Lax => format!("the {} of", if is_argument { "domain" } else { "range" }),
            (Some(name), _) => format!("the {name} {} of", if is_argument { "argument" } else { "result" }),
            _ if !is_argument => "the range of".into(),
            _ if number < positional => format!("the {} argument of", ordinal(number + 1)),
            (_, Some(keyword)) => format!("the #:{} argument of", keyword.keyword),
            _ => "the rest argument of".into(),
        };
        let which_case = (self.arrows.len() > 1 && is_argument).then(|| format!("the {} case of", ordinal(case + 1)));
        Crossing {
            name: part.name.clone().unwrap_or_default(),
            original: builder.register(),
            at: Position { swaps: is_argument, ..builder.at(part.slot, [line].into_iter().chain(which_case)) },
            may_be_absent: (arrow.required.len()..positional).contains(&number)
                || keyword.is_some_and(|it| !it.required),
            contract: None,
        }
    }

    fn name(&self, arrow: &Arrow) -> Name {
        let names = |parts: &[Described]| parts.iter().map(|part| Name::Of(part.slot)).collect::<Vec<_>>();
        let (mut required, mut optional) = (names(&arrow.required), names(&arrow.optional));
        for Keyword { keyword, required: is_required, item } in &arrow.keywords {
            if *is_required { &mut required } else { &mut optional }
                .extend([Name::keyword(keyword), Name::Of(item.slot)]);
        }
        let range = match arrow.results.as_deref() {
            None => Name::word("any"),
            Some([only]) => Name::Of(only.slot),
            Some(results) => Name::form("values", names(results)),
        };
        if optional.is_empty() && arrow.rest.is_none() && self.spelling != Spelling::Optional {
            return Name::form("->", required.into_iter().chain([range]));
        }
        let rest = arrow.rest.iter().flat_map(|rest| [Name::keyword("rest"), Name::Of(rest.slot)]);
        Name::form("->*", [Name::List(required), Name::List(optional)].into_iter().chain(rest).chain([range]))
    }
}
