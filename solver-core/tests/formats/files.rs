//! Writing the files that the tests read.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Workbook};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub fn zip(entries: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in entries {
        let method =
            if content.as_ref().len() > 10_000 { CompressionMethod::Deflated } else { CompressionMethod::Stored };
        zip.start_file(path.as_ref(), SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn hours_and_minutes(cell: &str) -> Option<(u32, u32)> {
    let (hours, minutes) = cell.split_once(':')?;
    hours.parse().ok().zip(minutes.parse().ok())
}

/// A sheet for each CSV text, with numbers and times as typed cells, starting at B2.
pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, csv) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (1..).zip(csv.lines()) {
            for (column, cell) in (1..).zip(line.split(',')).filter(|(_, cell)| !cell.is_empty()) {
                match (cell.parse::<f64>(), hours_and_minutes(cell)) {
                    (Ok(number), _) => sheet.write(row, column, number),
                    (_, Some((hours, minutes))) => {
                        let format = Format::new().set_num_format(if hours < 24 { "hh:mm" } else { "[h]:mm" });
                        sheet.write_with_format(row, column, f64::from(60 * hours + minutes) / 1440.0, &format)
                    }
                    _ => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

pub fn ods(csv: &str) -> Vec<u8> {
    let cell = |cell: &str| match (cell.parse::<f64>(), hours_and_minutes(cell)) {
        _ if cell.is_empty() => "<table:table-cell/>".to_owned(),
        (Ok(number), _) => format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#),
        (_, Some((hours, minutes))) => {
            format!(r#"<table:table-cell office:value-type="time" office:time-value="PT{hours:02}H{minutes:02}M00S"/>"#)
        }
        _ => format!(r#"<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>"#),
    };
    let rows: String = csv
        .lines()
        .map(|line| format!("<table:table-row>{}</table:table-row>", line.split(',').map(cell).collect::<String>()))
        .collect();
    let blank = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>"#;
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="Stops">{rows}{blank}</table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    zip(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}
