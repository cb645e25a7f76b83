//! The one place where bytes become text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use model::error::{Fault, InputError, quoted};

use super::ReadOptions;

const LARGEST_TEXT: usize = 100 << 20;

/// With the encoding that was used. A byte-order mark comes before `named`. No other file says which encoding it is in.
pub fn to_text<'a>(bytes: &'a [u8], named: Option<&'static Encoding>) -> (Cow<'a, str>, &'static Encoding) {
    let detected = || {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Deny)
    };
    let (text, used, _) =
        named.unwrap_or_else(|| str::from_utf8(bytes).map_or_else(|_| detected(), |_| UTF_8)).decode(bytes);
    (text, used)
}

/// The text of a file, in whichever encoding it is. Each line ends in `\n` alone.
pub fn decode(bytes: &[u8]) -> Result<String, InputError> {
    Ok(decode_as(bytes, &ReadOptions::default())?.0)
}

/// The same in any encoding that the options name. A code page that was detected gets a note.
pub fn decode_as(bytes: &[u8], options: &ReadOptions) -> Result<(String, Option<String>), InputError> {
    if bytes.len() > LARGEST_TEXT {
        return Err(Fault::general(format!("the file is larger than the limit of {} MB", LARGEST_TEXT >> 20)).into());
    }
    let find = |name: &str| {
        let cause = || format!("{} is no encoding such as windows-1250, gbk or shift_jis", quoted(name));
        Encoding::for_label(name.as_bytes()).ok_or_else(|| Fault::asking("encoding", cause()))
    };
    let named = options.encoding.as_deref().map(find).transpose()?;
    let (text, used) = to_text(bytes, named);
    let name = used.name().replace("windows", "Windows");
    let note = format!("The text is not Unicode, and is taken to be {name}. If names look wrong, save it as UTF-8.");
    Ok((with_plain_lines(&text)?, (named.is_none() && !name.starts_with("UTF")).then_some(note)))
}

pub fn with_plain_lines(text: &str) -> Result<String, InputError> {
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    // DOS marked the end of a file with Ctrl-Z, and some tools write the byte-order mark twice.
    let text = text.trim_end_matches(['\u{1a}', '\0']).trim_start_matches('\u{feff}');
    if let Some(at) = text.find('\0') {
        let cause = "this is not a text file; if it is UTF-16 without a byte-order mark, give its encoding as utf-16le";
        return Err(Fault::asking("encoding", cause).at(text[..at].matches('\n').count() + 1, "").into());
    }
    if text.trim().is_empty() {
        return Err(Fault::general("the file is empty").into());
    }
    Ok(text.to_owned())
}
