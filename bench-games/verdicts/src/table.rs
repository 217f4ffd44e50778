//! The figures as a table in Markdown.

use std::collections::BTreeMap;
use std::ops::AddAssign;

const HEAD: &str = "\
| Group | Programs | Lines | Checks | `--simple`: left | ms | Full: left | of those, shown to fail | ms |
|---|--:|--:|--:|--:|--:|--:|--:|--:|
";

#[derive(Clone, Copy, Default)]
pub struct Row {
    pub programs: usize,
    pub lines: usize,
    pub checks: usize,
    pub simple: Attempt,
    pub full: Attempt,
}

#[derive(Clone, Copy, Default)]
pub struct Attempt {
    /// The checks that are not proved.
    pub left: usize,
    /// Those of them that have a counterexample.
    pub refuted: usize,
    pub millis: f64,
}

impl AddAssign for Row {
    fn add_assign(&mut self, other: Row) {
        self.programs += other.programs;
        self.lines += other.lines;
        self.checks += other.checks;
        for (sum, part) in [(&mut self.simple, other.simple), (&mut self.full, other.full)] {
            sum.left += part.left;
            sum.refuted += part.refuted;
            sum.millis += part.millis;
        }
    }
}

pub fn table(rows: &BTreeMap<String, Row>) -> String {
    let line = |group: &str, &Row { programs, lines, checks, simple, full }: &Row| {
        format!(
            "| {group} | {programs} | {lines} | {checks} | {} | {:.0} | {} | {} | {:.0} |\n",
            simple.left, simple.millis, full.left, full.refuted, full.millis
        )
    };
    let mut all = Row::default();
    rows.values().for_each(|&row| all += row);
    let groups: String = rows.iter().map(|(group, row)| line(group, row)).collect();
    format!("{HEAD}{groups}{}", line("**All**", &all))
}

#[test]
fn the_last_row_sums_the_groups() {
    let attempt = |left, refuted, millis| Attempt { left, refuted, millis };
    let row = Row { programs: 2, lines: 30, checks: 9, simple: attempt(4, 0, 1.2), full: attempt(2, 1, 5.4) };
    let expected = "\
| lists | 2 | 30 | 9 | 4 | 1 | 2 | 1 | 5 |
| trees | 2 | 30 | 9 | 4 | 1 | 2 | 1 | 5 |
| **All** | 4 | 60 | 18 | 8 | 2 | 4 | 2 | 11 |
";
    assert_eq!(table(&[("lists".into(), row), ("trees".into(), row)].into()).strip_prefix(HEAD), Some(expected));
}
