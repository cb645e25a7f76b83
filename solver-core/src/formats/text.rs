//! The one place where bytes become text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::LARGEST_FILE;
use super::error::{Fault, InputError};

/// Decodes UTF-8, UTF-16 or Windows-1252. Every line of the result ends in `\n` alone.
pub fn decode(bytes: &[u8]) -> Result<String, InputError> {
    if bytes.len() > LARGEST_FILE {
        return Err(Fault::general(format!("the file is larger than the limit of {} MB", LARGEST_FILE >> 20)).into());
    }
    let encoding = Encoding::for_bom(bytes).map_or_else(|| unmarked_encoding(bytes), |(encoding, _)| encoding);
    let text = encoding.decode(bytes).0.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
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

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(400)];
    let mostly_zero =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
