//! The rows that a worksheet hides, which the reader of workbooks does not tell.

use std::io::{BufReader, Cursor};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Their lines, counted from 1. `None` if the workbook's parts are not where they usually are.
pub(super) fn hidden_rows(bytes: &[u8], worksheet: &str) -> Option<Vec<u32>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut look_up = |file, tag, (key, wanted): (&str, &str), answer| {
        let mut found = None;
        visit(&mut archive, file, tag, |element| {
            if attribute(element, key).as_deref() == Some(wanted) {
                found = attribute(element, answer);
            }
        });
        found
    };
    let id = look_up("xl/workbook.xml", "sheet", ("name", worksheet), "id")?;
    let target = look_up(
        "xl/_rels/workbook.xml.rels",
        "Relationship",
        ("Id", &id),
        "Target",
    )?;
    let path = target
        .strip_prefix('/')
        .map_or(format!("xl/{target}"), String::from);
    let (mut lines, mut line) = (Vec::new(), 0_u32);
    visit(&mut archive, &path, "row", |row| {
        let stated = attribute(row, "r").and_then(|number| number.parse().ok());
        line = stated.unwrap_or(line.saturating_add(1));
        if matches!(attribute(row, "hidden").as_deref(), Some("1" | "true")) {
            lines.push(line);
        }
    })?;
    Some(lines)
}

fn visit(
    archive: &mut Archive,
    file: &str,
    tag: &str,
    mut each: impl FnMut(&BytesStart),
) -> Option<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(file).ok()?));
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(element) | Event::Empty(element)
                if element.local_name().as_ref() == tag =>
            {
                each(&element)
            }
            Event::Eof => return Some(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(element: &BytesStart, key: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|attribute| attribute.key.local_name().as_ref() == key)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
}
