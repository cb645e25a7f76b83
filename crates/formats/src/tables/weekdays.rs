//! The days of the week on which a vehicle works.

use jiff::civil::Date;

use super::words::tokens;

/// Each language's names from Monday, without accents, and the fewest letters that tell one. A cell is in one language.
const NAMES: [(&str, usize); 7] = [
    ("monday tuesday wednesday thursday friday saturday sunday", 2),
    ("montag dienstag mittwoch donnerstag freitag samstag sonntag", 2),
    ("maandag dinsdag woensdag donderdag vrijdag zaterdag zondag", 2),
    ("lundi mardi mercredi jeudi vendredi samedi dimanche", 3),
    ("lunes martes miercoles jueves viernes sabado domingo", 3),
    ("lunedi martedi mercoledi giovedi venerdi sabato domenica", 3),
    ("segunda terca quarta quinta sexta sabado domingo", 3),
];
/// Words between the ends of a range. A dash is one too.
const UNTIL: [&str; 9] = ["to", "through", "thru", "bis", "tm", "tot", "a", "au", "al"];
const AND: [&str; 8] = ["and", "only", "und", "nur", "en", "et", "y", "e"];
const GROUPS: [(&str, u8); 3] = [
    ("daily all any everyday alldays taglich alle", 0x7f),
    ("weekdays workdays", 0x1f),
    ("weekend weekends wochenende", 0x60),
];

/// A bit for each day, from Monday. At least one is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weekdays(u8);

impl Weekdays {
    pub const ALL: Self = Self(0x7f);

    /// From a cell such as `Mon-Fri`, `Tue, Thu`, `weekends` or `1111100`.
    pub fn read(cell: &str) -> Option<Self> {
        if cell.len() == 7 && cell.bytes().all(|digit| b"01".contains(&digit)) {
            return u8::from_str_radix(&cell.chars().rev().collect::<String>(), 2).ok().filter(|&it| it > 0).map(Self);
        }
        let mut words = tokens(&cell.replace(['-', '–', '—'], " to ").replace("t/m", " to "));
        words.retain(|word| !AND.contains(&&word[..]));
        let group = GROUPS.iter().find(|(names, _)| names.split(' ').any(|name| name == words.concat()));
        group.map(|it| it.1).or_else(|| NAMES.iter().find_map(|&language| days_in(&words, language))).map(Self)
    }

    /// `date` is `YYYY-MM-DD`.
    pub fn has(self, date: &str) -> bool {
        date.parse::<Date>().is_ok_and(|date| self.0 >> date.weekday().to_monday_zero_offset() & 1 == 1)
    }
}

fn days_in(words: &[String], (names, shortest): (&str, usize)) -> Option<u8> {
    let (mut days, mut last, mut is_range) = (0, None::<usize>, false);
    for word in words {
        if UNTIL.contains(&&word[..]) {
            is_range = true;
            continue;
        }
        let is_named =
            |name: &str| word.len() >= shortest && (name.starts_with(word) || word.strip_suffix('s') == Some(name));
        let day = names.split(' ').position(is_named)?;
        let first = if std::mem::take(&mut is_range) { last? } else { day };
        days |= (first..=first + (day + 7 - first) % 7).fold(0, |all, at| all | 1 << (at % 7));
        last = Some(day);
    }
    // Days that are all joined by dashes, as in "Mo-We-Fr", may be a list or a range.
    let is_chain = words.windows(3).any(|three| [&three[0], &three[2]].iter().all(|it| UNTIL.contains(&&it[..])));
    Some(days).filter(|&days| days > 0 && !is_range && !is_chain)
}

impl std::fmt::Display for Weekdays {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let names = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"].into_iter().enumerate();
        write!(out, "{}", names.filter(|(at, _)| self.0 >> at & 1 == 1).map(|it| it.1).collect::<Vec<_>>().join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_read_as_people_write_them() {
        for (cells, days) in [
            (
                "Mon-Fri|monday to friday|Mo – Fr|Mo bis Fr|ma t/m vr|lun-ven|weekdays|1111100",
                "Mon, Tue, Wed, Thu, Fri",
            ),
            ("Tue, Thu|Tues & Thurs|Di/Do|Tuesdays and Thursdays|mar; jeu|MARTES Y JUEVES", "Tue, Thu"),
            ("Sat-Mon|Mon, Sat-Sun", "Mon, Sat, Sun"),
            ("Sat only|sáb", "Sat"),
        ] {
            for cell in cells.split('|') {
                assert_eq!(Weekdays::read(cell).map(|it| it.to_string()).as_deref(), Some(days), "{cell}");
            }
        }
        for cell in ["5", "T", "Mo-We-Fr", "Mon-", "not Monday", "Mon am", "0000000", "werktags"] {
            assert_eq!(Weekdays::read(cell), None, "{cell}");
        }
        let monday = Weekdays::read("Mon").unwrap();
        assert!(monday.has("2031-03-24") && !monday.has("2031-03-23"));
    }
}
