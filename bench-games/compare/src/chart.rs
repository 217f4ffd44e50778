//! The speeds as bars in SVG, on a scale of doublings on either side of "as fast".

use crate::measure::Row;

const LEFT: f64 = 110.0;
const WIDTH: f64 = 560.0;
const TOP: f64 = 56.0;
const ROW: f64 = 32.0;
const BAR: f64 = 12.0;
const SYSTEMS: [(&str, &str); 2] = [("Racket without contracts", "#1f6fb5"), ("Chez Scheme", "#e0912f")];

pub fn chart(rows: &[Row]) -> String {
    let speeds = |row: &Row| [row.speed_over(row.racket), row.speed_over(row.chez)];
    let doublings = || rows.iter().flat_map(speeds).flatten().map(f64::log2);
    let (least, most) = (doublings().fold(-0.5, f64::min).floor(), doublings().fold(1.0, f64::max).ceil());
    let x_of = |doublings: f64| LEFT + WIDTH * (doublings - least) / (most - least);
    let bottom = TOP + ROW * rows.len() as f64;
    let mut parts = vec![label(10.0, 20.0, "start", "Speed of scvc -O, with contracts, over")];
    for (index, (name, colour)) in SYSTEMS.into_iter().enumerate() {
        let x = 290.0 + 200.0 * index as f64;
        parts.extend([rectangle(x, 10.0, BAR, BAR, colour), label(x + BAR + 6.0, 20.0, "start", name)]);
    }
    for step in least as i32..=most as i32 {
        let (x, colour) = (x_of(step.into()), if step == 0 { "#333" } else { "#ddd" });
        parts.push(rectangle(x, TOP - 8.0, 1.0, bottom - TOP + 8.0, colour));
        parts.push(label(x, TOP - 13.0, "middle", &format!("{}×", 2_f64.powi(step))));
    }
    for (index, row) in rows.iter().enumerate() {
        let top = TOP + ROW * index as f64;
        parts.push(label(LEFT - 10.0, top + BAR + 4.0, "end", &row.name));
        for (index, (speed, (_, colour))) in speeds(row).into_iter().zip(SYSTEMS).enumerate() {
            let Some(speed) = speed else { continue };
            let (y, from, to) = (top + BAR * index as f64, x_of(speed.log2().min(0.0)), x_of(speed.log2().max(0.0)));
            parts.push(rectangle(from, y, to - from, BAR - 1.0, colour));
            parts.push(label(to + 5.0, y + BAR - 2.0, "start", &format!("{speed:.1}")));
        }
    }
    let (width, height) = (LEFT + WIDTH + 50.0, bottom + 8.0);
    let (paper, parts) = (rectangle(0.0, 0.0, width, height, "white"), parts.join("\n"));
    let style = r#"xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="12""#;
    format!("<svg {style} width=\"{width}\" height=\"{height}\">\n{paper}\n{parts}\n</svg>\n")
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#)
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#)
}
