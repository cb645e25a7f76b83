//! The one place where bytes become text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Fault, InputError};

const LARGEST_TEXT: usize = 100 << 20;

/// Decodes UTF-8, UTF-16 or Windows-1252. Every line of the result ends in `\n` alone.
pub fn decode(bytes: &[u8]) -> Result<String, InputError> {
    if bytes.len() > LARGEST_TEXT {
        return Err(Fault::general(format!("the file is larger than the limit of {} MB", LARGEST_TEXT >> 20)).into());
    }
    let text = encoding(bytes).decode(bytes).0.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    // DOS marked the end of a file with Ctrl-Z, and some tools write the byte-order mark twice.
    let text = text.trim_end_matches(['\u{1a}', '\0']).trim_start_matches('\u{feff}');
    if let Some(at) = text.find('\0') {
        return Err(Fault::on_line(text[..at].matches('\n').count() + 1, "this is not a text file").into());
    }
    if text.trim().is_empty() {
        return Err(Fault::general("the file is empty").into());
    }
    Ok(text.to_owned())
}

/// No file says that it is Windows-1252, and other old code pages look the same.
pub fn guess(bytes: &[u8]) -> Option<String> {
    let note = "The text is not Unicode, and is taken to be Windows-1252. If names look wrong, save it as UTF-8.";
    (encoding(bytes) == WINDOWS_1252).then(|| note.to_owned())
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    let start = &bytes[..bytes.len().min(400)];
    let mostly_zero =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if is_mostly_utf8(bytes) => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// One stray byte should not garble every other accent.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let accents = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
    str::from_utf8(bytes).is_ok()
        || bytes
            .utf8_chunks()
            .map(|chunk| accents(chunk.valid()) as i64 - 2 * chunk.invalid().len() as i64)
            .sum::<i64>()
            >= 0
}
