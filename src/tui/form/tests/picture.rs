//! The README's picture, drawn from the real form.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::new;
use crate::test_support::docs::assert_current;

const CELL: (usize, usize) = (9, 19);
const MARGIN: usize = 12;
const PAPER: &str = "#1d2127";
const INK: &str = "#d8dee6";

fn ink(cell: &Cell) -> &'static str {
    match cell.fg {
        _ if cell.modifier.contains(Modifier::REVERSED) => PAPER,
        Color::Red => "#f2777a",
        Color::Green => "#99cc99",
        Color::Yellow => "#ffcc66",
        Color::Cyan => "#66cccc",
        _ if cell.modifier.contains(Modifier::DIM) => "#8a939f",
        _ => INK,
    }
}

fn svg(screen: &Buffer) -> String {
    let (columns, rows) = (usize::from(screen.area.width), usize::from(screen.area.height));
    let (width, height) = (columns * CELL.0 + 2 * MARGIN, rows * CELL.1 + 2 * MARGIN);
    let mut out = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' xml:space='preserve' \
         font-family='DejaVu Sans Mono, Menlo, Consolas, monospace' font-size='15'>\n\
         <rect width='{width}' height='{height}' rx='8' fill='{PAPER}'/>\n"
    );
    for (row, cells) in screen.content.chunks(columns).enumerate() {
        let (mut x, y) = (MARGIN, MARGIN + row * CELL.1);
        for run in cells.chunk_by(|one, next| one.style() == next.style()) {
            let (length, looks) = (run.len() * CELL.0, run[0].modifier);
            if looks.contains(Modifier::REVERSED) {
                writeln!(
                    out,
                    "<rect x='{x}' y='{y}' width='{length}' height='{}' fill='{INK}'/>",
                    CELL.1
                )
                .unwrap();
            }
            let text: String = run.iter().map(Cell::symbol).collect();
            if !text.trim().is_empty() {
                let weight = if looks.contains(Modifier::BOLD) { "bold" } else { "normal" };
                let (text, fill, line) = (quick_xml::escape::escape(&text), ink(&run[0]), y + 14);
                writeln!(out, "<text x='{x}' y='{line}' textLength='{length}' fill='{fill}' font-weight='{weight}'>{text}</text>").unwrap();
            }
            x += length;
        }
    }
    out + "</svg>\n"
}

#[test]
fn the_readmes_picture_is_current() {
    let catalogue = include_str!("../../../../tests/key-counts/catalogue.txt");
    let mut driver = new("si", "M", &Vec::from_iter(catalogue.split("\n\n")));
    driver.keys("9789610155065<Ctrl-Down><Ctrl-Down>slv<F6>c<Enter>fre<Tab><Tab><Tab><Tab>");
    driver.keys("Mali princ<Tab><Tab>Antoi<Right><Tab>z avtorjevimi ilustracijami");
    driver.keys("<Ctrl-N>p<Right>Ivan M<Right><Tab><Right><Tab>");
    driver.keys("<Right><Tab><Right><Tab>2021<Tab>93<Right><Tab><Right><Tab>22");
    assert_current("docs/maska.svg", &svg(driver.draw().buffer()));
}
