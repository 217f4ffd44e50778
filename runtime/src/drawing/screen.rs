//! A picture as a terminal's cells. Each cell shows two pixels, as a half block in two colours.

use std::io::Write;

use super::raster::{Canvas, Label};

const UPPER_HALF: char = '▀';

type Rgb = [u8; 3];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub character: char,
    pub ink: Rgb,
    pub paper: Rgb,
}

#[derive(Default)]
pub struct Screen {
    pub columns: usize,
    pub cells: Vec<Cell>,
}

impl Screen {
    /// The canvas must be opaque, and have an even height.
    pub fn of(canvas: &Canvas) -> Screen {
        let columns = canvas.pixels.width() as usize;
        let rgb = |&[red, green, blue, _]: &[u8; 4]| [red, green, blue];
        let cell = |(upper, lower)| Cell { character: UPPER_HALF, ink: rgb(upper), paper: rgb(lower) };
        let rows = canvas.pixels.data().as_chunks().0.chunks_exact(2 * columns);
        let cells = rows.flat_map(|pixels| pixels[..columns].iter().zip(&pixels[columns..]).map(cell)).collect();
        let mut screen = Screen { columns, cells };
        canvas.labels.iter().for_each(|label| screen.write(label));
        screen
    }

    /// Characters may be wider than the text that they stand for, and rows higher. So a label moves to
    /// stay on the screen, and down a row if it would cover another.
    fn write(&mut self, label: &Label) {
        let rows = self.cells.len() / self.columns;
        let (x, y) = (label.middle.0, label.middle.1 / 2.0);
        if !(0.0..=self.columns as f64).contains(&x) || !(0.0..=rows as f64).contains(&y) || label.rgba[3] == 0 {
            return;
        }
        let length = label.text.chars().count().min(self.columns);
        let column = ((x - length as f64 / 2.0).round() as usize).min(self.columns - length);
        let span = |row: usize| row * self.columns + column..row * self.columns + column + length;
        let row = (y as usize).min(rows - 1);
        let is_free = |&row: &usize| self.cells[span(row)].iter().all(|cell| cell.character == UPPER_HALF);
        let span = span((row..rows.min(row + 3)).find(is_free).unwrap_or(row));
        for (cell, character) in self.cells[span].iter_mut().zip(label.text.chars()) {
            let behind = if cell.character == UPPER_HALF && y.fract() < 0.5 { cell.ink } else { cell.paper };
            let character = if character.is_control() { ' ' } else { character };
            *cell = Cell { character, ink: [label.rgba[0], label.rgba[1], label.rgba[2]], paper: behind };
        }
    }

    /// What to send to change `before` into this, with its first cell at `corner`.
    pub fn changes(&self, before: &Screen, corner: (usize, usize), true_colour: bool) -> Vec<u8> {
        let mut output = Vec::new();
        let (mut cursor, mut ink, mut paper) = (None, None, None);
        for (index, cell) in
            self.cells.iter().enumerate().filter(|&(index, cell)| before.cells.get(index) != Some(cell))
        {
            let (column, row) = (corner.0 + index % self.columns, corner.1 + index / self.columns);
            if cursor != Some((column, row)) {
                write!(output, "\x1b[{};{}H", row + 1, column + 1).ok();
            }
            for (layer, current, wanted) in [(38, &mut ink, cell.ink), (48, &mut paper, cell.paper)] {
                match wanted {
                    _ if current.replace(wanted) == Some(wanted) => Ok(()),
                    [red, green, blue] if true_colour => write!(output, "\x1b[{layer};2;{red};{green};{blue}m"),
                    _ => write!(output, "\x1b[{layer};5;{}m", nearest_of_256(wanted)),
                }
                .ok();
            }
            write!(output, "{}", cell.character).ok();
            // Other characters may take two cells, or none.
            cursor = (cell.character == UPPER_HALF || cell.character.is_ascii()).then_some((column + 1, row));
        }
        output
    }
}

/// The nearest colour in xterm's cube of six levels, or in its ramp of greys.
fn nearest_of_256(colour: Rgb) -> u8 {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let distance = |other: Rgb| colour.iter().zip(other).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>();
    let steps = colour.map(|part| (0..6).min_by_key(|&step| LEVELS[usize::from(step)].abs_diff(part)).unwrap_or(0u8));
    let grey = (0..24).min_by_key(|step| distance([8 + 10 * step; 3])).unwrap_or(0);
    if distance([8 + 10 * grey; 3]) < distance(steps.map(|step| LEVELS[usize::from(step)])) {
        232 + grey
    } else {
        16 + 36 * steps[0] + 6 * steps[1] + steps[2]
    }
}
