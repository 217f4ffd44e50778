//! The figures as a table in Markdown.

use crate::measure::{Cost, Row};

const HEAD: &str = "\
| Program | scvc, ms | Racket, ms | Chez, ms | Speed over Racket | Speed over Chez | scvc, MB | Memory over Racket's |
|---|--:|--:|--:|--:|--:|--:|--:|
";

const HEAD_BESIDE_C: &str = "\
| Program | scvc, ms | C, ms | Time over C's |
|---|--:|--:|--:|
";

pub fn table(rows: &[Row]) -> String {
    let cell = |figure: Option<f64>, digits: usize| figure.map_or("–".into(), |figure| format!("{figure:.digits$}"));
    let time = |cost: Option<Cost>| cell(cost.map(|cost| cost.milliseconds), 0);
    let ratios = |row: &Row| {
        let memory = row.racket.map(|racket| row.scvc.megabytes / racket.megabytes);
        [row.speed_over(row.racket), row.speed_over(row.chez), memory]
    };
    let mut text = String::from(HEAD);
    for row in rows {
        let [scvc, racket, chez] = [Some(row.scvc), row.racket, row.chez].map(time);
        let [over_racket, over_chez, memory] = ratios(row).map(|ratio| cell(ratio, 2));
        let (name, megabytes) = (&row.name, row.scvc.megabytes);
        text += &format!(
            "| {name} | {scvc} | {racket} | {chez} | {over_racket} | {over_chez} | {megabytes:.0} | {memory} |\n"
        );
    }
    let [over_racket, over_chez, memory] =
        [0, 1, 2].map(|column| cell(geometric_mean(rows.iter().filter_map(|row| ratios(row)[column]).collect()), 2));
    text + &format!("| **Geometric mean** | | | | **{over_racket}** | **{over_chez}** | | **{memory}** |\n")
}

/// The programs that have a twin in C.
pub fn beside_c(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let (name, scvc, c) = (&row.name, row.scvc.milliseconds, row.c?.milliseconds);
        Some(format!("| {name} | {scvc:.0} | {c:.0} | {:.2} |\n", scvc / c))
    };
    String::from(HEAD_BESIDE_C) + &rows.iter().filter_map(line).collect::<String>()
}

fn geometric_mean(ratios: Vec<f64>) -> Option<f64> {
    (!ratios.is_empty()).then(|| (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp())
}

#[test]
fn a_missing_system_is_left_out_of_the_mean() {
    let cost = |milliseconds, megabytes| Cost { milliseconds, megabytes };
    let rows = [
        Row {
            name: "a".into(),
            scvc: cost(10.0, 5.0),
            racket: Some(cost(80.0, 50.0)),
            chez: Some(cost(30.0, 9.0)),
            c: None,
        },
        Row {
            name: "b".into(),
            scvc: cost(10.0, 20.0),
            racket: Some(cost(5.0, 50.0)),
            chez: None,
            c: Some(cost(8.0, 1.0)),
        },
    ];
    let expected = "\
| a | 10 | 80 | 30 | 8.00 | 3.00 | 5 | 0.10 |
| b | 10 | 5 | – | 0.50 | – | 20 | 0.40 |
| **Geometric mean** | | | | **2.00** | **3.00** | | **0.20** |
";
    assert_eq!(table(&rows).strip_prefix(HEAD), Some(expected));
    assert_eq!(beside_c(&rows).strip_prefix(HEAD_BESIDE_C), Some("| b | 10 | 8 | 1.25 |\n"));
}
