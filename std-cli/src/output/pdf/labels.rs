//! Pages of labels.

use std::collections::HashMap;

use qrcodegen::{QrCode, QrCodeEcc, QrSegment};

use super::super::font;
use super::super::label_grid::LabelGrid;
use super::super::report::{Area, Fill, Ink, Label};
use super::file::File;
use super::page::Page;

/// The label that the sizes below are for. Any other is drawn larger or smaller.
const USUAL_LABEL: [f64; 2] = [185.0, 92.0];
const PADDING: f64 = 7.0;
const SPACING: f64 = 1.2;
const LARGE_TEXT: f64 = 10.5;
const SMALL_TEXT: f64 = 7.5;
/// A note is broken into lines only while all stay this large.
const SMALLEST_TEXT: f64 = 5.0;
const CODE_SIDE: f64 = 40.0;
/// The white between a QR code and what is beside it.
const CODE_GAP: f64 = 5.0;
const DIAGRAM_SIDE: f64 = 46.0;

pub(super) fn pages(file: &mut File, grid: LabelGrid, labels: impl Iterator<Item = Label>) {
    let [width, height] = grid.label;
    // A low label keeps its text legible, and has fewer lines to spare.
    let scale = (width / USUAL_LABEL[0])
        .min(1.2 * height / USUAL_LABEL[1])
        .min(1.8);
    let mut labels = labels.peekable();
    // The copies of a part share a code, which is slow to make.
    let mut codes = HashMap::new();
    while labels.peek().is_some() {
        let mut page = Page::new(grid.page);
        for ([x, y], label) in grid.corners().zip(labels.by_ref()) {
            if grid.is_outlined {
                page.shape(
                    Area {
                        x,
                        y,
                        width,
                        height,
                    },
                    Fill::White,
                );
            }
            let code = codes
                .entry(label.code.clone())
                .or_insert_with(|| qr_code(&label.code));
            page.scaled([x, y], scale, |page| {
                draw(
                    page,
                    file,
                    &label,
                    code.as_ref(),
                    [width / scale, height / scale],
                )
            });
        }
        page.finish(file);
    }
}

/// The name and the size have the whole width. Below them stand the notes, the diagram and the code.
fn draw(
    page: &mut Page,
    file: &mut File,
    label: &Label,
    code: Option<&QrCode>,
    [width, height]: [f64; 2],
) {
    let (room, bottom) = (width - 2.0 * PADDING, height - PADDING);
    let mut y = PADDING - 3.0;
    let mut write = |page: &mut Page, file: &mut File, lines: &[String], size: f64, ink| {
        for line in lines {
            y += SPACING * size;
            page.text(file, line, [PADDING, y], size, ink);
        }
        y
    };
    let size = (0.99 * room / font::width(&label.name)).clamp(0.6 * LARGE_TEXT, LARGE_TEXT);
    write(
        page,
        file,
        &font::wrap(&label.name, room / size, 2),
        size,
        Ink::Bold,
    );
    let size = LARGE_TEXT.min(room / font::width(&label.size));
    let top = write(
        page,
        file,
        std::slice::from_ref(&label.size),
        size,
        Ink::Plain,
    ) + 2.0;

    let mut right = width - PADDING;
    if let Some(code) = code {
        let side = CODE_SIDE.min(bottom - top - 2.0);
        draw_code(page, code, [right - side, bottom - side], side);
        right -= side + CODE_GAP;
    }
    if let Some(diagram) = &label.diagram {
        let scale = (DIAGRAM_SIDE / diagram.width)
            .min((bottom - top) / diagram.height)
            .min(0.9);
        right -= scale * diagram.width;
        let corner = [right, bottom + 2.0 - scale * diagram.height];
        page.scaled(corner, scale, |page| page.drawing(file, diagram, [0.0; 2]));
    }
    let (lines, size) = fitted(&label.notes, [right - 1.0 - PADDING, bottom + 2.0 - top]);
    write(page, file, &lines, size, Ink::Plain);
}

/// The lines of the notes, and the largest size at which they fit whole. Failing that, the longest
/// are cut short.
fn fitted(notes: &[String], [width, height]: [f64; 2]) -> (Vec<String>, f64) {
    const MOST_LINES: usize = 20;
    let lines = |size: f64, most| {
        Vec::from_iter(
            notes
                .iter()
                .flat_map(|note| font::wrap(note, width / size, most)),
        )
    };
    let sizes = (0..).map(|step| SMALL_TEXT - 0.25 * f64::from(step));
    let whole = sizes
        .take_while(|&size| size >= SMALLEST_TEXT)
        .map(|size| (size, MOST_LINES));
    let shortened = (1..MOST_LINES).rev().map(|most| (SMALLEST_TEXT, most));
    let mut choices = whole
        .chain(shortened)
        .map(|(size, most)| (lines(size, most), size));
    let found = choices.find(|(lines, size)| SPACING * size * lines.len() as f64 <= height);
    found.unwrap_or_else(|| {
        let size = height / (SPACING * notes.len() as f64);
        (lines(size, 1), size)
    })
}

/// `None` for a text of thousands of characters, which no QR code holds.
fn qr_code(text: &str) -> Option<QrCode> {
    /// Without this mark, scanners guess the character set.
    const UTF_8: u32 = 26;
    let mark = (!text.is_ascii()).then(|| QrSegment::make_eci(UTF_8));
    let segments = Vec::from_iter(mark.into_iter().chain(QrSegment::make_segments(text)));
    QrCode::encode_segments(&segments, QrCodeEcc::Medium).ok()
}

fn draw_code(page: &mut Page, code: &QrCode, corner: [f64; 2], side: f64) {
    let mut runs = Vec::new();
    for row in 0..code.size() {
        let columns =
            Vec::from_iter((0..code.size()).filter(|&column| code.get_module(column, row)));
        runs.extend(
            columns
                .chunk_by(|first, second| first + 1 == *second)
                .map(|run| Area {
                    x: run[0].into(),
                    y: row.into(),
                    width: run.len() as f64,
                    height: 1.0,
                }),
        );
    }
    page.scaled(corner, side / f64::from(code.size()), |page| {
        page.black_areas(&runs)
    });
}
