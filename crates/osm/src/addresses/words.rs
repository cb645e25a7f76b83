//! The words of an address, spelled so that two ways of writing it come out the same.

/// Each word with its other forms. "St" may be a saint too, which is then written alike on both sides.
const SPELLINGS: [(&str, &str); 30] = [
    ("street", "st saint sankt"),
    ("str", "strasse straat"),
    ("road", "rd"),
    ("avenue", "av ave avenida avda"),
    ("boulevard", "bd blvd bld boul"),
    ("pl", "place platz plaza"),
    ("drive", "dr doktor docteur doctor"),
    ("lane", "ln"),
    ("court", "ct"),
    ("square", "sq"),
    ("terrace", "terr tce"),
    ("crescent", "cres"),
    ("highway", "hwy"),
    ("parkway", "pkwy"),
    ("circle", "cir"),
    ("gardens", "gdns"),
    ("mount", "mt"),
    ("chemin", "chem"),
    ("route", "rte"),
    ("impasse", "imp"),
    ("professor", "prof"),
    ("ulitsa", "ul ulica"),
    ("n", "north"),
    ("s", "south"),
    ("e", "east"),
    ("w", "west"),
    ("ne", "northeast"),
    ("nw", "northwest"),
    ("se", "southeast"),
    ("sw", "southwest"),
];

/// In lower-case ASCII, and with usual words spelled one way. Numbers that are joined, as in `1-3` or `812/9`, stay one word.
pub fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace('ä', "ae").replace('ö', "oe").replace('ü', "ue");
    let usual = |word: &str| match SPELLINGS.iter().find(|(_, forms)| forms.split(' ').any(|form| form == word)) {
        Some(&(spelling, _)) => spelling.to_owned(),
        None => word.replace("strasse", "str").replace("straat", "str").replace("platz", "pl"),
    };
    let plain = deunicode::deunicode(&text).to_lowercase().replace(" - ", "-").replace(" / ", "/");
    let mut all: Vec<String> = Vec::new();
    for part in plain.split(|letter: char| !letter.is_ascii_alphanumeric() && !"-/".contains(letter)) {
        let mut joiner = None;
        for piece in part.split_inclusive(['-', '/']) {
            let word = piece.trim_end_matches(['-', '/']);
            match all.last_mut().zip(joiner).filter(|(last, _)| is_number(last) && is_number(word)) {
                Some((last, joiner)) => last.extend([joiner].into_iter().chain(word.chars())),
                None if word.is_empty() => {}
                None => all.push(usual(word)),
            }
            joiner = piece.chars().last().filter(|_| !word.is_empty());
        }
    }
    all
}

pub fn leading_number(word: &str) -> Option<u32> {
    word.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

pub fn is_number(word: &str) -> bool {
    word.starts_with(|digit: char| digit.is_ascii_digit())
}

/// Whether `short` may be `name` with letters or words left out, as "bgmmuellerstr" is of "buergermeistermuellerstr".
pub fn may_abbreviate(short: &str, name: &str) -> bool {
    let mut letters = name.bytes();
    short.len() >= (name.len() * 2 / 5).max(5)
        && short[..1] == name[..name.len().min(1)]
        && short.bytes().all(|own| letters.any(|it| it == own))
}
